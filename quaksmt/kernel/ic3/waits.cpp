#include "ic3/waits.hpp"

#include <cassert>

#include "sat/tuning.hpp"

namespace quaksmt::ic3 {

// Each entry of the stack has a waiting step into the one below it. The bottom has all states.
std::optional<Path> WaitRanking::find_wait(int length) {
  assert(length >= 1);
  renew_solvers();
  // The search may be cancelled within a query, so `steps_` changes only after them all.
  std::vector<WaitingStep> possible;
  for (const WaitingStep& step : steps_)
    if (solver_->solve({&step.literal, 1})) possible.push_back(step);
  steps_ = std::move(possible);
  has_given_up_ = std::ssize(steps_) > tuning::kMostWeights;
  for (std::vector<Obligation> stack = {{{}, length, 0}}; !stack.empty() && !has_given_up_;) {
    const auto& [step, level, weightless_steps] = stack.back();
    assumed_.clear();
    if (level <= 0) {
      if (std::optional<Path> path = reachability_.reach(relation_.network.conjunction(step.states))) {
        path->steps.pop_back();
        for (; stack.size() > 1; stack.pop_back()) path->steps.push_back(stack.back().step.true_inputs);
        return path;
      }
      renew_solvers();
      stack.pop_back();
    } else if (std::optional<Lemma> lemma = consecution(step.states, level)) {
      learn(std::move(*lemma));
      stack.pop_back();
    } else {
      Obligation earlier = {lifting_->lift(*solver_, goals_for(in_model_, step.states), activity_),
                            level - in_model_.weight, in_model_.weight == 0 ? weightless_steps + 1 : 0};
      has_given_up_ = earlier.weightless_steps > tuning::kMostWeightlessSteps;
      stack.push_back(std::move(earlier));
    }
  }
  return std::nullopt;
}

Literals WaitRanking::goals_for(const WaitingStep& step, const Cube& cube) const {
  Literals goals = {step.literal};
  for (const int literal : cube) goals.push_back(relation_.next(literal));
  return goals;
}

// Do the lemmas show that no waiting step into the cube brings a wait to `level`? Then this gives a lemma for
// a part of the cube. Otherwise the solver has a step that may.
std::optional<WaitRanking::Lemma> WaitRanking::consecution(Cube cube, int level) {
  activity_.sort(cube);
  std::vector<bool> is_needed(cube.size());
  Lemma lemma = {{}, 1};
  for (const WaitingStep& step : steps_) {
    if (step.weight == 0 && cube.empty()) continue;  // no step comes from outside
    const std::optional<int> rank = rank_by(step, cube, level);
    if (!rank) return std::nullopt;
    lemma.rank = std::max(lemma.rank, *rank);
    for (size_t at = 0; at < cube.size(); ++at)
      if (solver_->is_in_core(relation_.next(cube[at]))) is_needed[at] = true;
  }
  for (size_t at = 0; at < cube.size(); ++at)
    if (is_needed[at]) lemma.cube.push_back(cube[at]);
  assert(lemma.rank <= level);
  return lemma;
}

// The rank that the cube has as far as these steps go, unless that is above `level`. A step of weight 0 that
// starts in the cube does not count, by induction.
//
// A wait may have thousands of lemmas, of which a query needs few. So one is assumed only once a model breaks
// it.
std::optional<int> WaitRanking::rank_by(const WaitingStep& step, const Cube& cube, int level) {
  const int greatest_rank = level - step.weight;
  const Literals goals = goals_for(step, cube), outside = step.weight == 0 ? negated(cube) : Literals();
  const auto applies = [&](int lemma) { return lemmas_[lemma].rank <= greatest_rank; };
  while (true) {
    Literals assumptions;
    for (const int lemma : assumed_)
      if (applies(lemma)) assumptions.push_back(is_in_cube_[lemma] ^ 1);
    assumptions.insert(assumptions.end(), goals.begin(), goals.end());
    if (!solver_->solve(assumptions, outside)) break;
    in_model_ = step;
    const std::optional<int> broken = lemma_against_model(greatest_rank);
    if (!broken) return std::nullopt;
    assumed_.push_back(*broken);
  }
  int rank = 1;
  for (const int lemma : assumed_)
    if (applies(lemma) && solver_->is_in_core(is_in_cube_[lemma] ^ 1))
      rank = std::max(rank, lemmas_[lemma].rank + step.weight);
  return rank;
}

// The latest lemmas are the likeliest.
std::optional<int> WaitRanking::lemma_against_model(int greatest_rank) const {
  const auto is_true = [&](int literal) { return solver_->is_true(literal); };
  int lemma = lemmas_.size() - 1;
  while (lemma >= 0 &&
         (lemmas_[lemma].rank > greatest_rank || !std::ranges::all_of(lemmas_[lemma].cube, is_true)))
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
