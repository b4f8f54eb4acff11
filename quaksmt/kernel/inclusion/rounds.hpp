// Can the smaller automaton get through round after round, for ever?
//
// A round takes a marked edge of the smaller automaton and meets the RoundRules' own goal. The places where a
// first, a second, a third round can end form shrinking upward-closed sets, each kept as an antichain (after
// Doyen and Raskin, TACAS 2007, but forwards). Either they run out, or two in a row are the same: then every
// place in them is the end of a round from another, and following those back closes a loop.
#pragma once

#include "inclusion/stems.hpp"

namespace quaksmt {

// Less of each part is better for the smaller automaton.
struct Place {
  SetId reached, watched = kEmpty;  // states of the bigger automaton; the RoundRules say which are watched
  bool owes_mark = false;
};

struct ByParts {
  using Value = Place;
  const StateSets& sets;

  bool below(const Place& a, const Place& b) const {
    return a.owes_mark <= b.owes_mark && sets.subset(a.watched, b.watched) &&
           sets.subset(a.reached, b.reached);
  }
  Signature signature(const Place& place) const {
    return Signature(sets.signature(place.reached)).add(sets.signature(place.watched), 6);
  }
  int size(const Place& place) const {
    return sets.size(place.reached) + sets.size(place.watched) + place.owes_mark;
  }
};

// All three must be monotone in the place.
class RoundRules {
 public:
  virtual ~RoundRules() = default;
  // What is watched as a round begins.
  virtual SetId begin(const Place& place) = 0;
  // What is watched after the edge; nothing if the bigger automaton has got the better of it.
  virtual std::optional<SetId> step(const Place& place, const Edge& edge) = 0;
  virtual bool may_end(const Place& place) const = 0;
};

// Such a word, after one of the finished `stems`.
std::optional<Lasso> endless_rounds(const Comparison& comparison, Stems& stems, RoundRules& rules,
                                    Meter& meter);

}  // namespace quaksmt
