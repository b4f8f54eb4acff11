// Acceptance conditions (Emerson and Lei, 1987): positive Boolean formulas over Inf and Fin.
#pragma once

#include <bitset>
#include <optional>
#include <vector>

#include "core/acceptance.hpp"

namespace quaksmt::acceptance {

inline constexpr int kMaxSets = 512;  // enough for the product of two files
using Sets = std::bitset<kMaxSets>;

using Op = Acceptance::Op;
using Term = Acceptance::Term;

// A generalised Büchi condition: each goal is a union of sets, and must be met again and again.
using Goals = std::vector<Sets>;

struct Condition {
  static Condition joined(Op op, const std::vector<Condition>& parts);

  Op op() const { return terms.back().op; }
  bool is_false() const { return op() == Op::kOr && terms.size() == 1; }
  // The operands if it is joined by `op`, and otherwise itself.
  std::vector<Condition> parts(Op op) const;
  // The sets that stand under `op`, which is Inf or Fin.
  Sets sets_under(Op op) const;

  // Does a cycle accept that meets exactly these sets?
  bool holds(const Sets& met) const;
  Condition negated() const;

  // These two leave no constant inside, no And directly under And, and no Or directly under Or.
  // The condition for cycles that meet only `possible` sets, and all the `certain` ones.
  Condition simplified(const Sets& possible, const Sets& certain) const;
  // The condition with Fin(set) replaced by false.
  Condition without_fin(int set) const;

  // The goals, if it is a simplified conjunction of disjunctions of Inf.
  std::optional<Goals> goals() const;

  std::vector<Term> terms = {{Op::kAnd, 0}};  // in postfix order, so that nothing recurses
};

// An acceptance whose sets are numbered from 0 as its condition names them. A complement is a set of its own.
struct Numbered {
  // Throws TooLarge.
  explicit Numbered(const Acceptance& acceptance);

  Condition condition;
  std::vector<Sets> marks;  // by `Edge::marks`
};

}  // namespace quaksmt::acceptance
