// The runs of an automaton on one word.
#pragma once

#include "core/checkpoint.hpp"
#include "core/graph.hpp"

namespace quaksmt {

// A lasso as an automaton reads it. `admitting` lists the labels that admit each letter.
class Word {
 public:
  // Throws std::invalid_argument if the loop is empty, or a letter is not listed.
  Word(Ints letters, int loop_start, std::vector<Ints> admitting);

  int loop_start() const { return loop_start_; }
  Ints stem() const { return {letters_.begin(), letters_.begin() + loop_start_}; }
  const std::vector<Ints>& admitting() const { return admitting_; }
  int after(int position) const { return position + 1 < letters_.size() ? position + 1 : loop_start_; }
  const Ints& labels(int position) const { return admitting_[letters_[position]]; }

 private:
  Ints letters_;
  int loop_start_;
  std::vector<Ints> admitting_;
};

// The reachable pairs of a state and a position in a lasso.
struct Runs {
  Graph graph;
  Ints state;  // of the automaton, by pair
};

Runs runs_on(const Graph& graph, const Word& word);

// The ranks along the only run on `letters` from `state`, and the state in which it ends. It stops short
// where there is no edge, or more than one.
std::pair<Ints, int> walk(const Graph& graph, int state, const Ints& letters,
                          const std::vector<Ints>& admitting);

}  // namespace quaksmt
