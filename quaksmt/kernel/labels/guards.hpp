// Edge labels as sets of letters, for searches that pair edges on the fly.
//
// Over named letters a *guard* admits one letter, and has that letter's number. Over propositions it is a
// node of a decision diagram, and letters are valuations, numbered as they are first asked for. Each node
// knows the literals that it forces. Most labels are conjunctions, so most questions never touch the diagram.
#pragma once

#include <optional>

#include "core/id_table.hpp"
#include "core/job.hpp"
#include "labels/bdd.hpp"

namespace quaksmt {

// Adds nodes as it works, so each search has its own. Throws TooComplex if a single operation is too large.
class Guards {
 public:
  static constexpr int kNothing = -1;  // the empty set of letters

  // `diagram` holds the guards; without one, letters are named.
  Guards(const std::optional<Bdd>& diagram, Meter& meter);

  bool are_symbolic() const { return bdd_.has_value(); }

  bool overlap(int a, int b) { return are_symbolic() ? !contradict(a, b) && both_hold(a, b) : a == b; }
  // A quick test, which may miss.
  bool plainly_disjoint(int a, int b) const { return are_symbolic() ? contradict(a, b) : a != b; }
  bool implies(int a, int b);
  int both(int a, int b);
  int without(int a, int b);

  // The edges from `state` that may overlap the guard or admit the letter.
  std::span<const Edge> candidates(const Graph& graph, int state, int guard_or_letter) const {
    return are_symbolic() ? graph.out(state) : graph.out(state, guard_or_letter);
  }
  bool admits(int guard, int letter) const {
    if (!are_symbolic()) return guard == letter;
    const Literals& forced = forced_[guard];
    const uint64_t truth = valuations_[letter].first_bits;
    if ((forced.positive & ~truth) | (forced.negative & truth)) return false;
    return forced.are_all || leads_to_true(guard, letter);
  }

  // Some letter of the guard.
  int example(int guard);
  // Letters of `guard`, one for each minimal subset of `others` that a letter of it can satisfy.
  void add_minimal_letters(int guard, const Ints& others, Ints& letters);

  // The word as Python reads it: a valuation becomes a 0 or a 1 for each proposition.
  Lasso spelled(Lasso word) const;

 private:
  // Among the first 64 propositions.
  struct Literals {
    uint64_t positive = 0, negative = 0;
    bool are_all = true;  // the node is their conjunction
  };
  struct Valuation {
    Ints truth;
    uint64_t first_bits = 0;
    bool operator==(const Valuation&) const = default;
  };
  friend uint64_t hash_of(const Valuation& valuation);

  bool contradict(int a, int b) const {
    return (forced_[a].positive & forced_[b].negative) | (forced_[a].negative & forced_[b].positive);
  }
  bool both_hold(int a, int b) {
    return (forced_[a].are_all && forced_[b].are_all) || a == b || apply(Bdd::kAnd, a, b) != kNothing;
  }
  bool leads_to_true(int node, int letter) const;
  int apply(Bdd::Operator op, int a, int b);
  void describe_new_nodes();

  std::optional<Bdd> bdd_;
  Meter& meter_;
  std::vector<Literals> forced_;  // by node
  Ints example_;                  // by node, once asked for
  Numbering<Valuation> valuations_;
};

}  // namespace quaksmt
