// Which runs of a graph count, and what the others are worth.
#pragma once

#include <memory>

#include "core/array.hpp"

namespace quaksmt {

// What becomes of a run that finds no edge for its letter, or that breaks the condition.
enum class Missing {
  kSink,    // it weighs the floor, which is rank 0
  kReject,  // it does not count
};

// An Emerson-Lei condition, as HOA has it, on the sets of edges that a run meets for ever. Immutable.
struct Acceptance {
  using Shared = std::shared_ptr<const Acceptance>;

  enum class Op { kInf, kFin, kAnd, kOr };
  struct Term {
    Op op;
    int value;  // of Inf or Fin a set, where ~n is the complement of set n; of And or Or how many operands
    bool operator==(const Term&) const = default;
    bool is_atom() const { return op == Op::kInf || op == Op::kFin; }
  };

  // Throws std::invalid_argument if the condition is no formula, or a set is negative. An acceptance that
  // equals `plain` or `buchi` is that very object.
  static Shared of(std::vector<Term> condition, std::vector<Ints> marks, Missing missing);
  // The condition `t`, with a sink. Every edge has the marks 0.
  static const Shared& plain();
  // Inf(0), with no sink. An edge has the marks 1 if it is in the set, and else 0.
  static const Shared& buchi();

  bool operator==(const Acceptance&) const = default;
  // One more than the highest set that the condition or the marks name.
  int sets() const;

  std::vector<Term> condition;  // in postfix order, so that nothing recurses; `t` is And of nothing
  std::vector<Ints> marks;      // for each value of `Edge::marks`, the sets that such an edge is in
  Missing missing;
};

}  // namespace quaksmt
