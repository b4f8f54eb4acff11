// How a solver stores its clauses, and which it forgets.
#include <cassert>
#include <new>
#include <utility>

#include "sat/solver.hpp"
#include "sat/tuning.hpp"

namespace quaksmt::sat {

// The caller propagates afterwards.
void Solver::add_at_root(Literals& literals, Origin origin) {
  assert(level() == 0);
  unreported_work_ += 80;
  std::ranges::sort(literals);
  size_t kept = 0;
  for (const int literal : literals) {
    const int previous = kept > 0 ? literals[kept - 1] : -1;
    if (value_[literal] == kTrue || previous == (literal ^ 1)) return;
    if (value_[literal] != kFalse && previous != literal) literals[kept++] = literal;
  }
  literals.resize(kept);
  // A table's own variable is the greatest. While it is watched, the clause rests outside its domain.
  std::ranges::reverse(literals);
  if (literals.empty())
    is_contradictory_ = true;
  else if (literals.size() == 1)
    assign(literals[0], kNoClause);
  else
    store(literals, origin);
}

Solver::Clause Solver::store(std::span<const int> literals, Origin origin) {
  if (arena_.size() + kHeader + literals.size() > INT32_MAX) throw std::bad_alloc();
  const Clause clause = arena_.size();
  arena_.push_back(literals.size() << 2 | origin);
  arena_.push_back(conflict_count_);
  arena_.insert(arena_.end(), literals.begin(), literals.end());
  watch(clause);
  if (origin == kTemporary) temporary_.push_back(clause);
  given_count_ += origin == kGiven;
  learnt_count_ += origin == kLearnt && literals.size() > 2;
  return clause;
}

void Solver::watch(Clause clause) {
  const std::span<const int> literals = literals_of(clause);
  for (const int at : {0, 1})
    watches_[literals[at]].push_back({literals[1 - at], clause, literals.size() == 2});
}

void Solver::delete_temporary_clauses() {
  for (; !temporary_.empty(); temporary_.pop_back()) {
    const Clause clause = temporary_.back();
    const std::span<const int> literals = literals_of(clause);
    for (const int watched : literals.first(2)) {
      std::vector<Watch>& watches = watches_[watched];
      *std::find_if(watches.rbegin(), watches.rend(), [&](Watch own) { return own.clause == clause; }) =
          watches.back();
      watches.pop_back();
    }
    if (clause + kHeader + literals.size() == arena_.size()) {
      arena_.resize(clause);
    } else {
      arena_[clause] |= kDeleted;
      garbage_ += kHeader + literals.size();
    }
  }
}

// Drops the half of the long learnt clauses that was used longest ago, and all that the root satisfies.
void Solver::reduce_if_due(int restarts) {
  assert(level() == 0 && trail_.empty());
  const size_t most_learnt =
      tuning::kLeastLearntClauses + given_count_ / 8 + tuning::kRestartInterval * restarts / 2;
  const bool has_too_many = learnt_count_ > most_learnt;
  if (is_contradictory_ || (!has_too_many && garbage_ <= arena_.size() / 2 + watches_.size())) return;

  const auto is_droppable = [&](Clause clause) {
    return origin_of(clause) == kLearnt && literals_of(clause).size() > 2;
  };
  std::vector<Clause> clauses;
  std::vector<int> uses = {INT32_MIN};
  for (Clause clause = 0; clause < arena_.size(); clause += kHeader + literals_of(clause).size()) {
    const bool is_satisfied = std::ranges::any_of(literals_of(clause), [&](int own) { return is_true(own); });
    if (origin_of(clause) == kDeleted || is_satisfied) continue;
    clauses.push_back(clause);
    if (has_too_many && is_droppable(clause)) uses.push_back(last_use_of(clause));
  }
  const auto median = uses.begin() + uses.size() / 2;
  std::ranges::nth_element(uses, median);
  std::erase_if(clauses,
                [&](Clause clause) { return is_droppable(clause) && last_use_of(clause) <= *median; });

  unreported_work_ += 10 * arena_.size() + 2 * watches_.size();
  const std::vector<int> old = std::exchange(arena_, {});
  for (std::vector<Watch>& watches : watches_) watches.clear();
  temporary_.clear();
  garbage_ = given_count_ = learnt_count_ = 0;
  for (const Clause clause : clauses) {
    const Clause moved = store({&old[clause + kHeader], size_t(old[clause] >> 2)}, Origin(old[clause] & 3));
    last_use_of(moved) = std::max(old[clause + 1] - conflict_count_, INT32_MIN / 2);
  }
  conflict_count_ = 0;
}

}  // namespace quaksmt::sat
