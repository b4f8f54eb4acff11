#include "sat/solver.hpp"

#include <cassert>
#include <utility>

#include "sat/tuning.hpp"

namespace quaksmt::sat {
namespace {

// 1, 1, 2, 1, 1, 2, 4, … for 1, 2, 3, …
int64_t luby(unsigned index) {
  while (!std::has_single_bit(index + 1)) index -= std::bit_floor(index) - 1;
  return (index + 1) / 2;
}

}  // namespace

Solver::Solver(const LutNetwork& network, Spend spend) : network_(network), spend_(std::move(spend)) {
  grow();
  scope_[LutNetwork::kSpareVariable] = Scope::kEveryDomain;
  value_[kActivation] = value_[kActivation ^ 1] = kOpen;
}

void Solver::add_clause(std::span<const int> literals) {
  end_query();
  grow();
  for (const int literal : literals) {
    if (scope_[literal / 2] == Scope::kEveryDomain) continue;
    leave_domain();
    enter_cone(literal / 2, Scope::kEveryDomain);
    lasting_ = domain_.size();
  }
  scratch_.assign(literals.begin(), literals.end());
  add_at_root(scratch_, kGiven);
  propagate_at_root();
}

std::optional<bool> Solver::solve_within(int64_t conflicts, std::span<const int> assumptions,
                                         std::span<const int> temporary) {
  unreported_work_ += 300 + 10 * (assumptions.size() + temporary.size());
  report_work();
  end_query();
  grow();
  if (!is_focused_on(assumptions, temporary)) focus(assumptions, temporary);
  if (!temporary.empty()) {
    scratch_.assign(temporary.begin(), temporary.end());
    scratch_.push_back(kActivation ^ 1);
    add_at_root(scratch_, kTemporary);
  }
  if (order_.is_exact()) is_domain_queued_ = false;
  for (int restarts = 0; conflicts > 0; ++restarts) {
    backtrack(0);
    propagate_at_root();
    reduce_if_due(restarts);
    if (restarts == tuning::kRestartsWithBuckets) queue_domain(true);
    const int64_t allowed = std::min(conflicts, tuning::kRestartInterval * luby(restarts + 1));
    if (const auto answer = search(allowed, assumptions)) return answer;
    conflicts -= allowed;
  }
  return std::nullopt;
}

// Level 1 switches the temporary clause on, and each assumption has one of the next levels.
std::optional<bool> Solver::search(int64_t conflicts, std::span<const int> assumptions) {
  const int assumed_levels = 1 + assumptions.size();
  while (true) {
    if (level() == 0) propagate_at_root();
    if (is_contradictory_) return false;
    if (const Clause conflict = propagate<false>(); conflict != kNoClause) {
      if (level() <= assumed_levels) {
        find_core(literals_of(conflict));
        return false;
      }
      learn_from(conflict);
      report_work();
      if (--conflicts == 0) return std::nullopt;
    } else if (level() < assumed_levels) {
      const int assumption = level() == 0 ? kActivation : assumptions[level() - 1];
      if (value_[assumption] == kFalse) {
        find_core({&assumption, 1});
        core_.push_back(assumption);
        is_in_core_[assumption] = true;
        return false;
      }
      open_level();
      if (value_[assumption] == kOpen) assign(assumption, kNoClause);
    } else if (!decide()) {
      return true;
    }
  }
}

bool Solver::decide() {
  if (!is_domain_queued_) queue_domain(false);
  for (int variable; (variable = order_.pop()) != DecisionOrder::kNone;) {
    if (value_[2 * variable] != kOpen) continue;
    open_level();
    assign(2 * variable + saved_sign_[variable], kNoClause);
    return true;
  }
  assert(std::ranges::none_of(domain_, [&](int variable) { return value_[2 * variable] == kOpen; }));
  return false;
}

// Above the root it passes over clauses with a literal outside the domain. That leaves their watches false
// only until the query ends. What is assigned at the root stays, so there it passes over nothing.
template <bool kAtRoot>
Solver::Clause Solver::propagate() {
  const Value* const value = value_.data();
  const auto is_satisfying = [value](int literal) {
    return kAtRoot ? value[literal] == kTrue : value[literal] > 0;
  };
  Clause conflict = kNoClause;
  while (conflict == kNoClause && propagated_ < trail_.size()) {
    const int falsified = trail_[propagated_++] ^ 1;
    std::vector<Watch>& watches = watches_[falsified];
    unreported_work_ += 30 + 5 * watches.size();
    Watch *kept = watches.data(), *next = kept, *const end = next + watches.size();
    while (next != end) {
      const Watch watch = *kept++ = *next++;
      if (is_satisfying(watch.blocker)) continue;
      int other = watch.blocker;
      if (!watch.is_binary) {
        const std::span<int> literals = literals_of(watch.clause);
        other = kept[-1].blocker = literals[0] ^ literals[1] ^ falsified;
        if (is_satisfying(other)) continue;
        size_t at = 2;
        while (at < literals.size() && value[literals[at]] == kFalse) ++at;
        if (at < literals.size()) {
          literals[0] = other;
          literals[1] = std::exchange(literals[at], falsified);
          watches_[literals[1]].push_back(*--kept);
          continue;
        }
      }
      if (value[other] == kFalse) {
        conflict = watch.clause;
        break;
      }
      assign(other, watch.clause);
    }
    while (next != end) *kept++ = *next++;
    watches.resize(kept - watches.data());
  }
  return conflict;
}

void Solver::propagate_at_root() {
  assert(level() == 0);
  is_contradictory_ |= propagate<true>() != kNoClause;
  trail_.clear();
  propagated_ = 0;
}

void Solver::backtrack(int to_level) {
  if (level() <= to_level) return;
  propagated_ = level_starts_[to_level];
  for (size_t at = trail_.size(); at-- > propagated_;) {
    const int literal = trail_[at];
    value_[literal] = value_[literal ^ 1] = kOpen;
    saved_sign_[literal / 2] = literal & 1;
    if (is_domain_queued_) order_.push(literal / 2);
  }
  trail_.resize(propagated_);
  level_starts_.resize(to_level);
}

// No clause has the activation literal itself, so nothing but temporary clauses follows from its value.
void Solver::end_query() {
  backtrack(0);
  propagate_at_root();
  delete_temporary_clauses();
  value_[kActivation] = value_[kActivation ^ 1] = kOpen;
  for (const int literal : core_) is_in_core_[literal] = false;
  core_.clear();
}

void Solver::report_work() { spend_(std::exchange(unreported_work_, 0)); }

}  // namespace quaksmt::sat
