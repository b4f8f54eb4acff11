// All the runs on a finite word at once. Of those that meet in a state, only the best score is kept.
#pragma once

#include <stdexcept>
#include <utility>
#include <vector>

#include "core/graph.hpp"

namespace quaksmt {

template <class Number>
using Scores = std::vector<std::pair<int, Number>>;  // with the state in which the run is

// The scores after `letters`, and the greatest on the way there, which is `greatest` at least.
// `join(score, rank)` gives a run's score after one more edge, and never falls as `score` rises.
template <class Number>
std::pair<Scores<Number>, Number> spread(const Graph& graph, Scores<Number> scores, Number greatest,
                                         const Ints& letters, const std::vector<Ints>& admitting,
                                         const auto& join) {
  constexpr int kAbsent = -1;
  for (const auto& [state, score] : scores)
    if (state < 0 || state >= graph.states()) throw std::out_of_range("no such state");
  Ints place(graph.states(), kAbsent);
  Scores<Number> next;
  const auto offer = [&](int state, Number score) {
    if (place[state] == kAbsent) {
      place[state] = next.size();
      next.emplace_back(state, std::move(score));
    } else if (Number& known = next[place[state]].second; known < score) {
      known = std::move(score);
    }
  };
  for (const int letter : letters) {
    for (const auto& [state, score] : scores) {
      checkpoint(20);
      for (const int label : admitting.at(letter))
        for (const Edge& edge : graph.out(state, label)) offer(edge.target, join(score, edge.rank));
    }
    for (const auto& [state, score] : next) {
      place[state] = kAbsent;
      if (greatest < score) greatest = score;
    }
    scores.swap(next);
    next.clear();
  }
  return {std::move(scores), std::move(greatest)};
}

}  // namespace quaksmt
