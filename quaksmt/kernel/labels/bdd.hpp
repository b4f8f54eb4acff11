// Ordered binary decision diagrams (Bryant, 1986), without recursion.
//
// Every path tests the propositions in one order, so equal functions are one node. Nothing is ever freed:
// a Bdd serves one task, and a limit on its steps bounds both time and memory.
//
// Besides true and false there are tokens, leaves that stand for sets. The disjunction of two tokens is a new
// token that has them as children, so a diagram can map each valuation to a set.
#pragma once

#include <stdexcept>

#include "core/checkpoint.hpp"
#include "labels/nodes.hpp"

namespace quaksmt {

struct TooComplex : std::runtime_error {
  TooComplex() : std::runtime_error("the labels are too complex") {}
};

class Bdd : public NodeTable {
 public:
  enum Operator { kAnd, kOr, kAndNot };

  // The propositions are tested as they first occur in `order`, and those that it lacks last.
  Bdd(int propositions, const Ints& order);
  const Ints& order() const { return order_; }

  // Lets `steps` more steps be taken from now on. Taking one too many throws TooComplex.
  void allow(int64_t steps);
  void spend(int64_t steps) {
    checkpoint(40 * steps);
    if ((spent_ += steps) > limit_) throw TooComplex();
  }
  int64_t spent() const { return spent_; }

  // Does every path of the diagram test the propositions in this order?
  bool suits(const Diagram& diagram) const;

  int literal(int proposition, bool value) { return make(proposition, !value, value); }
  int apply(Operator op, int left, int right);
  // The conjunction or disjunction of all operands.
  int fold(Operator op, Ints operands);
  // The disjunction, joined in pairs so that neighbours meet while they are small. Overwrites `operands`.
  int any_of(std::span<int> operands);

  int token(int number) { return make(kLeaf, ~number, kFalse); }
  // The numbers of the tokens that were joined into `leaf`; none for false.
  Ints members(int leaf) const;

 private:
  struct Call {
    int left, right;
    int proposition = kLeaf;  // set once both halves are under way
  };
  struct Memo {
    int op = -1, left, right, result;
  };
  static constexpr int kUnknown = -1;

  int level(int node) const { return level_[(*this)[node].proposition + 1]; }
  int shortcut(Operator op, int left, int right);
  Memo& memo(Operator op, int left, int right) {
    return memos_[mix(mix(mix(0, op), left), right) & (memos_.size() - 1)];
  }

  Ints order_, level_;  // the level of a leaf comes first
  int64_t spent_ = 0, limit_ = 0;
  std::vector<Memo> memos_ = std::vector<Memo>(64);  // may forget
  std::vector<Call> calls_;
  Ints results_;
};

}  // namespace quaksmt
