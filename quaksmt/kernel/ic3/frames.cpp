#include "ic3/frames.hpp"

#include <cassert>

#include "sat/tuning.hpp"

namespace quaksmt::ic3 {

void Frames::start_with(const Cube& literals) {
  excludes_initial_.resize(2 * relation_.network.variables());
  for (const int literal : literals) {
    initial_.push_back(literal);
    excludes_initial_[literal ^ 1] = true;
    if (levels_[0].solver) levels_[0].solver->add_clause({&literal, 1});
  }
}

void Frames::close(int level) {
  assert(level >= 1 && levels_[level].lemmas.empty());
  for (int later = level + 1; later <= depth(); ++later)
    proved_.insert(proved_.end(), levels_[later].lemmas.begin(), levels_[later].lemmas.end());
  levels_.resize(level + 1);
}

void Frames::add(const Cube& cube, int level, int first_new) {
  assert(!meets_initial(cube) && first_new >= 1);
  SortedCube lemma(cube);
  const auto is_subsumed = [&](const SortedCube& old) { return lemma.subsumes(old); };
  for (int at = std::max(first_new - 1, 1); at <= std::min(level, depth()); ++at)
    std::erase_if(levels_[at].lemmas, is_subsumed);
  forget_old_additions();
  additions_.push_back({negated(cube), first_new, level});
  (level == kInfinity ? proved_ : levels_[level].lemmas).push_back(std::move(lemma));
}

// This bounds the memory. A solver that is behind is built anew from the lemmas.
void Frames::forget_old_additions() {
  constexpr size_t kMostAdditions = 1 << 18;
  if (additions_.size() < kMostAdditions) return;
  for (Level& level : levels_) level.solver.reset();
  additions_.clear();
}

std::optional<int> Frames::level_of(const SortedCube& cube, int lowest) const {
  if (subsuming(cube, kInfinity)) return kInfinity;
  for (int level = depth(); level >= lowest; --level)
    if (subsuming(cube, level)) return level;
  return std::nullopt;
}

const SortedCube* Frames::subsuming(const SortedCube& cube, int level) const {
  spend_(10 + 2 * lemmas(level).size());
  for (const SortedCube& lemma : lemmas(level))
    if (lemma.subsumes(cube)) return &lemma;
  return nullptr;
}

size_t Frames::lemmas_from(int level) const {
  size_t count = proved_.size();
  for (; level <= depth(); ++level) count += levels_[level].lemmas.size();
  return count;
}

std::unique_ptr<sat::Solver> Frames::new_solver(int level) const {
  auto solver = std::make_unique<sat::Solver>(relation_.network, spend_);
  const auto add_units = [&](const Literals& literals) {
    for (const int literal : literals) solver->add_clause({&literal, 1});
  };
  const auto add_lemmas = [&](int at) {
    for (const SortedCube& lemma : lemmas(at)) solver->add_clause(negated(lemma.literals()));
  };
  if (level == 0) add_units(initial_);
  add_units(relation_.constraints);
  add_units(relation_.restrictions);
  if (level == 0) return solver;
  add_lemmas(kInfinity);
  for (int at = depth(); at >= level; --at) add_lemmas(at);
  return solver;
}

sat::Solver& Frames::solver(int level) {
  Level& own = levels_[level];
  if (own.solver && own.lemmas_given > own.next_review) {
    const size_t needed = lemmas_from(level);
    own.next_review = needed + needed / 2 + tuning::kStaleLemmas;
    if (own.lemmas_given > own.next_review) own.solver.reset();
  }
  if (!own.solver) {
    own.solver = new_solver(level);
    own.additions_seen = additions_.size();
    own.constraints_seen = relation_.constraints.size();
    own.restrictions_seen = relation_.restrictions.size();
    own.lemmas_given = own.next_review = lemmas_from(level);
  }
  while (own.constraints_seen < relation_.constraints.size())
    own.solver->add_clause({&relation_.constraints[own.constraints_seen++], 1});
  while (own.restrictions_seen < relation_.restrictions.size())
    own.solver->add_clause({&relation_.restrictions[own.restrictions_seen++], 1});
  for (; own.additions_seen < additions_.size(); ++own.additions_seen) {
    const Addition& addition = additions_[own.additions_seen];
    if (level < addition.first_level || level > addition.last_level) continue;
    own.solver->add_clause(addition.clause);
    ++own.lemmas_given;
  }
  return *own.solver;
}

}  // namespace quaksmt::ic3
