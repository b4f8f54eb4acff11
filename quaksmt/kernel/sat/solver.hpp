// A CDCL solver for many small queries about one circuit (Su et al., CAV 2025). See encodings/ic3.md.
//
// A query only decides and propagates the variables of its domain: the cones of its own literals, and of the
// clauses that were added. Every other variable is free or a function of earlier ones, so an assignment to
// the domain always extends to a model. The clauses of a table are loaded when it first enters a domain.
//
// A query may be ended by an exception from `spend`, and the solver remains usable.
#pragma once

#include <functional>
#include <optional>

#include "sat/decision_order.hpp"
#include "sat/lut_network.hpp"

namespace quaksmt::sat {

// Is told of work in nominal nanoseconds, and throws to keep a limit.
using Spend = std::function<void(int64_t)>;

class Solver {
 public:
  // The network must outlive the solver. It may grow between calls.
  explicit Solver(const LutNetwork& network, Spend spend = checkpoint);

  void add_clause(std::span<const int> literals);

  // Is there a model of the assumptions? Unless the `temporary` clause is empty, it holds for this query too.
  bool solve(std::span<const int> assumptions, std::span<const int> temporary = {}) {
    return *solve_within(INT64_MAX, assumptions, temporary);
  }
  // Gives nothing if that takes more conflicts.
  std::optional<bool> solve_within(int64_t conflicts, std::span<const int> assumptions,
                                   std::span<const int> temporary = {});

  // After a yes, until the next call. Outside the domain, a literal and its negation may both be untrue.
  bool is_true(int literal) const { return literal < std::ssize(value_) && value_[literal] == kTrue; }
  // After a no: is this one of the assumptions that contradict the clauses?
  bool is_in_core(int literal) const { return is_in_core_[literal]; }

  // Returns the variables of the domain for these literals, which a query that has them all will use.
  std::span<const int> focus(std::span<const int> literals, std::span<const int> more = {});

 private:
  // To propagation, both literals of a variable outside the domain look true.
  enum Value : int8_t { kFalse = -1, kOpen = 0, kTrue = 1, kOutside = 2 };
  enum class Scope : uint8_t { kUnloaded, kLoaded, kThisDomain, kEveryDomain };
  enum class Mark : uint8_t { kNone, kSeen, kImplied, kNeeded };
  enum Origin : uint32_t { kGiven, kLearnt, kTemporary, kDeleted };

  // A clause is its place in `arena_`, where a header is followed by its literals. The first two are watched.
  using Clause = uint32_t;
  static constexpr Clause kNoClause = UINT32_MAX;
  static constexpr int kHeader = 2;
  static constexpr int kActivation = 2 * LutNetwork::kSpareVariable;

  struct Watch {
    int blocker;  // if it is true, the clause need not be read
    Clause clause : 31;
    bool is_binary : 1;
  };
  struct Assignment {
    Clause reason = kNoClause;
    int level = 0;
  };

  // solver.cpp: the search
  std::optional<bool> search(int64_t conflicts, std::span<const int> assumptions);
  bool decide();
  void open_level() { level_starts_.push_back(trail_.size()); }
  int level() const { return level_starts_.size(); }
  void assign(int literal, Clause reason) {
    value_[literal] = kTrue;
    value_[literal ^ 1] = kFalse;
    assignments_[literal / 2] = {reason, level()};
    trail_.push_back(literal);
  }
  template <bool kAtRoot>
  Clause propagate();
  void propagate_at_root();
  void backtrack(int to_level);
  void end_query();
  void report_work();

  // domain.cpp
  void grow();
  bool is_focused_on(std::span<const int> literals, std::span<const int> more) const;
  void enter_cone(int variable, Scope scope);
  void leave_domain();
  void load(int variable);
  void queue_domain(bool is_exact);

  // learning.cpp
  void learn_from(Clause conflict);
  bool is_implied(int variable, int depth);
  void mark(int variable, Mark mark);
  void clear_marks();
  void find_core(std::span<const int> false_literals);

  // clauses.cpp
  std::span<int> literals_of(Clause clause) {
    return {&arena_[clause + kHeader], size_t(arena_[clause] >> 2)};
  }
  Origin origin_of(Clause clause) const { return Origin(arena_[clause] & 3); }
  int& last_use_of(Clause clause) { return arena_[clause + 1]; }
  void add_at_root(Literals& literals, Origin origin);
  Clause store(std::span<const int> literals, Origin origin);
  void watch(Clause clause);
  void delete_temporary_clauses();
  void reduce_if_due(int restarts);

  const LutNetwork& network_;
  const Spend spend_;
  int64_t unreported_work_ = 0;
  bool is_contradictory_ = false;

  std::vector<Value> value_;                 // by literal
  std::vector<std::vector<Watch>> watches_;  // by literal: the clauses to visit when it becomes false
  std::vector<uint8_t> is_in_core_;          // by literal
  std::vector<Assignment> assignments_;      // by variable, as are the next four
  std::vector<uint8_t> saved_sign_, is_root_;
  std::vector<Scope> scope_;
  std::vector<Mark> marks_;

  Literals trail_, core_, scratch_;
  std::vector<int> level_starts_, marked_;
  size_t propagated_ = 0;
  DecisionOrder order_;
  bool is_domain_queued_ = false;

  std::vector<int> domain_, roots_;  // variables
  size_t lasting_ = 0;               // so many at the front are in every domain

  std::vector<int> arena_;
  std::vector<Clause> temporary_;
  size_t garbage_ = 0, given_count_ = 0, learnt_count_ = 0;
  int conflict_count_ = 0;  // since the last reduction
};

}  // namespace quaksmt::sat
