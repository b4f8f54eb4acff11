// What a conflict teaches: a clause at its first unique implication point, or the assumptions to blame.
#include <cassert>

#include "sat/solver.hpp"
#include "sat/tuning.hpp"

namespace quaksmt::sat {

void Solver::learn_from(Clause conflict) {
  ++conflict_count_;
  Literals& learnt = scratch_;
  learnt.assign(1, 0);
  size_t at = trail_.size();
  int unresolved = 0;
  for (Clause clause = conflict;; clause = assignments_[trail_[at] / 2].reason) {
    last_use_of(clause) = conflict_count_;
    for (const int literal : literals_of(clause)) {
      const int variable = literal / 2, its_level = assignments_[variable].level;
      if (marks_[variable] != Mark::kNone || its_level == 0) continue;
      mark(variable, Mark::kSeen);
      order_.bump(variable);
      if (its_level == level())
        ++unresolved;
      else
        learnt.push_back(literal);
    }
    assert(unresolved > 0);
    while (marks_[trail_[--at] / 2] == Mark::kNone) continue;
    if (--unresolved == 0) break;
  }
  learnt[0] = trail_[at] ^ 1;
  const auto is_needless = [&](int literal) { return is_implied(literal / 2, 0); };
  learnt.erase(std::remove_if(learnt.begin() + 1, learnt.end(), is_needless), learnt.end());
  unreported_work_ += 200 + 60 * marked_.size();
  clear_marks();
  order_.decay();

  if (learnt.size() == 1) {
    backtrack(0);
    return assign(learnt[0], kNoClause);
  }
  const auto level_of = [&](int literal) { return assignments_[literal / 2].level; };
  std::iter_swap(learnt.begin() + 1,
                 std::ranges::max_element(learnt.begin() + 1, learnt.end(), {}, level_of));
  backtrack(level_of(learnt[1]));
  const bool is_temporary = std::ranges::find(learnt, kActivation ^ 1) != learnt.end();
  assign(learnt[0], store(learnt, is_temporary ? kTemporary : kLearnt));
}

// Does the value of this variable follow from the other literals of the learnt clause?
bool Solver::is_implied(int variable, int depth) {
  const auto [reason, its_level] = assignments_[variable];
  if (its_level == 0) return true;
  if (depth > 0 && marks_[variable] != Mark::kNone) return marks_[variable] != Mark::kNeeded;
  if (reason == kNoClause || depth > tuning::kMinimisationDepth) return false;
  const bool follows = std::ranges::all_of(literals_of(reason), [&](int literal) {
    return literal / 2 == variable || is_implied(literal / 2, depth + 1);
  });
  if (depth > 0) mark(variable, follows ? Mark::kImplied : Mark::kNeeded);
  return follows;
}

void Solver::mark(int variable, Mark mark) {
  marked_.push_back(variable);
  marks_[variable] = mark;
}

void Solver::clear_marks() {
  for (const int variable : marked_) marks_[variable] = Mark::kNone;
  marked_.clear();
}

// All decisions so far are assumptions. The core is those that these literals' values go back to.
void Solver::find_core(std::span<const int> false_literals) {
  const auto visit = [&](std::span<const int> literals) {
    for (const int literal : literals)
      if (marks_[literal / 2] == Mark::kNone && assignments_[literal / 2].level > 0)
        mark(literal / 2, Mark::kSeen);
  };
  visit(false_literals);
  for (size_t next = 0; next < marked_.size(); ++next) {
    const int variable = marked_[next];
    if (const Clause reason = assignments_[variable].reason; reason != kNoClause) {
      last_use_of(reason) = conflict_count_;
      visit(literals_of(reason));
    } else {
      core_.push_back(2 * variable + (value_[2 * variable] == kFalse));
      is_in_core_[core_.back()] = true;
    }
  }
  unreported_work_ += 20 * marked_.size();
  clear_marks();
}

}  // namespace quaksmt::sat
