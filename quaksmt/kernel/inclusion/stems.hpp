// Where finite words lead: a state of the smaller automaton, with all that the bigger one reaches.
//
// A smaller set accepts fewer continuations, so the minimal sets are the only stems that a counterexample
// needs. If a set is empty, any accepted continuation is one; when the bigger automaton is a safety
// automaton there is no other kind, and this search alone decides inclusion.
#pragma once

#include <optional>

#include "inclusion/comparison.hpp"
#include "inclusion/moves.hpp"
#include "sets/frontier.hpp"
#include "sets/successors.hpp"

namespace quaksmt {

struct BySubset {
  using Value = SetId;
  const StateSets& sets;

  bool below(SetId a, SetId b) const { return sets.subset(a, b); }
  const Signature& signature(SetId set) const { return sets.signature(set); }
  int size(SetId set) const { return sets.size(set); }
};

class Stems {
 public:
  Stems(const Comparison& comparison, Meter& meter);

  // Expands one more stem and returns it; kNone when there are no more.
  int next();
  // Expands all stems, unless one turns out to be unreadable by the bigger automaton.
  std::optional<Lasso> finish();

  // A counterexample, if the bigger automaton has no run on this stem.
  std::optional<Lasso> unreadable(int stem);
  // Where the letter of `edge` leads the bigger automaton, as far as that is `allowed`.
  SetId after(SetId reached, const Edge& edge) {
    const SetId all = post(reached, edge.label);
    return allowed.empty() ? all : sets.intersect(all, allowed[edge.target]);
  }

  SetId universal() const { return universal_; }
  // Is it plain that `reached` accepts every continuation?
  bool is_settled(SetId reached) const { return sets.meet(reached, universal_); }
  // Or every one that the smaller automaton accepts from `state`?
  bool is_settled(int state, SetId reached) const {
    return is_settled(reached) || (!settling.empty() && sets.meet(reached, settling[state]));
  }

  // The minimal stems after which the smaller automaton can loop.
  Ints before_loops() const;
  // The whole word, spelled for Python.
  Lasso followed_by(int stem, Lasso rest) const;

  static constexpr int kNone = Frontier<BySubset>::kNone;
  Guards guards;
  StateSets sets;
  Successors post;
  Moves moves;
  Frontier<BySubset> found;
  // By state of the smaller automaton: the only states of the bigger one to follow. Empty for all of them.
  // With it, what the stems show of the bigger automaton is true, but may not be all.
  std::vector<SetId> allowed;
  // By state of the smaller automaton: states of the bigger one that accept all its words. May be empty too.
  std::vector<SetId> settling;

 private:
  const Comparison& comparison_;
  SetId universal_;
};

Outcome search_subsets(const Comparison& comparison, Meter& meter);

}  // namespace quaksmt
