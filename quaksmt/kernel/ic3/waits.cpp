#include "ic3/waits.hpp"

#include <cassert>

#include "sat/tuning.hpp"

namespace quaksmt::ic3 {

// Each entry of the stack has a waiting step into the one below it. The bottom has all states.
std::optional<Path> WaitRanking::find_wait(int steps) {
  assert(steps >= 1);
  renew_solvers();
  for (std::vector<Predecessor> stack(1); !stack.empty();) {
    const Cube& cube = stack.back().states;
    const int level = steps + 1 - stack.size();
    assumed_.clear();
    if (level == 0) {
      if (std::optional<Path> path = reachability_.reach(relation_.network.conjunction(cube))) {
        path->steps.pop_back();
        for (; stack.size() > 1; stack.pop_back()) path->steps.push_back(stack.back().true_inputs);
        return path;
      }
      renew_solvers();
      stack.pop_back();
    } else if (std::optional<Lemma> lemma = consecution(cube, level)) {
      learn(std::move(*lemma));
      stack.pop_back();
    } else {
      stack.push_back(lifting_->lift(*solver_, goals_for(cube), activity_));
    }
  }
  return std::nullopt;
}

Literals WaitRanking::goals_for(const Cube& cube) const {
  Literals goals = {waits_};
  for (const int literal : cube) goals.push_back(relation_.next(literal));
  return goals;
}

// Does every waiting step into the cube start in a state whose rank is below `level`? Then this gives a lemma
// for a part of the cube. Otherwise the solver has a step that does not.
//
// A wait may have thousands of lemmas, of which a query needs few. So one is assumed only once a model breaks
// it.
std::optional<WaitRanking::Lemma> WaitRanking::consecution(Cube cube, int level) {
  activity_.sort(cube);
  std::erase_if(assumed_, [&](int lemma) { return lemmas_[lemma].rank >= level; });
  const Literals goals = goals_for(cube);
  while (true) {
    Literals assumptions;
    for (const int lemma : assumed_) assumptions.push_back(is_in_cube_[lemma] ^ 1);
    assumptions.insert(assumptions.end(), goals.begin(), goals.end());
    if (!solver_->solve(assumptions)) break;
    const std::optional<int> broken = lemma_against_model(level);
    if (!broken) return std::nullopt;
    assumed_.push_back(*broken);
  }
  std::erase_if(cube, [&](int literal) { return !solver_->is_in_core(relation_.next(literal)); });
  int rank = 1;
  for (const int lemma : assumed_)
    if (solver_->is_in_core(is_in_cube_[lemma] ^ 1)) rank = std::max(rank, lemmas_[lemma].rank + 1);
  return Lemma{std::move(cube), rank};
}

// The latest lemmas are the likeliest.
std::optional<int> WaitRanking::lemma_against_model(int level) const {
  const auto is_true = [&](int literal) { return solver_->is_true(literal); };
  int lemma = lemmas_.size() - 1;
  while (lemma >= 0 && (lemmas_[lemma].rank >= level || !std::ranges::all_of(lemmas_[lemma].cube, is_true)))
    --lemma;
  spend_(5 * (std::ssize(lemmas_) - lemma));
  if (lemma < 0) return std::nullopt;
  return lemma;
}

// First drops each literal without which the rank is no higher.
void WaitRanking::learn(Lemma lemma) {
  const Cube literals = lemma.cube;
  for (auto literal = literals.rbegin(); literal != literals.rend(); ++literal) {
    Cube rest = lemma.cube;
    if (std::erase(rest, *literal) == 0) continue;
    if (std::optional<Lemma> wider = consecution(std::move(rest), lemma.rank)) lemma = std::move(*wider);
  }
  activity_.bump(lemma.cube);
  is_in_cube_.push_back(relation_.network.conjunction(lemma.cube));
  lemmas_.push_back(std::move(lemma));
  if (lemmas_.size() % tuning::kRanksPerSolver == 0) renew_solvers();
}

void WaitRanking::renew_solvers() {
  activity_.resize(relation_.network.variables());
  lifting_.emplace(relation_, spend_);
  solver_.emplace(relation_.network, spend_);
  for (const int constraint : relation_.constraints) solver_->add_clause({&constraint, 1});
  for (const SortedCube& unreachable : reachability_.frames().lemmas(Frames::kInfinity))
    solver_->add_clause(negated(unreachable.literals()));
}

}  // namespace quaksmt::ic3
