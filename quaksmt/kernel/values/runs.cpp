#include "values/runs.hpp"

#include <new>
#include <stdexcept>

#include "core/id_table.hpp"

namespace quaksmt {

Word::Word(Ints letters, int loop_start, std::vector<Ints> admitting)
    : letters_(std::move(letters)), loop_start_(loop_start), admitting_(std::move(admitting)) {
  if (loop_start < 0 || loop_start >= letters_.size()) throw std::invalid_argument("the loop is empty");
  for (int letter : letters_)
    if (letter < 0 || letter >= admitting_.size()) throw std::invalid_argument("a letter is not listed");
}

Runs runs_on(const Graph& graph, const Word& word) {
  Numbering<IntPair> pairs;
  Edges edges;
  Ints states;
  pairs.add({0, 0});
  for (int pair = 0; pair < pairs.size(); ++pair) {
    const auto [state, position] = pairs[pair];
    checkpoint();
    states.push_back(state);
    for (int label : word.labels(position)) {
      for (const Edge& edge : graph.out(state, label))
        edges.push_back(
            {label, edge.rank, pair, pairs.add({edge.target, word.after(position)}).first, edge.marks});
    }
    if (edges.size() > INT32_MAX / 2) throw std::bad_alloc();
  }
  return {graph.with_edges(pairs.size(), std::move(edges)), std::move(states)};
}

std::pair<Ints, int> walk(const Graph& graph, int state, const Ints& letters,
                          const std::vector<Ints>& admitting) {
  if (state < 0 || state >= graph.states()) throw std::out_of_range("no such state");
  Ints ranks;
  for (int letter : letters) {
    const Edge* only = nullptr;
    for (int label : admitting.at(letter)) {
      for (const Edge& edge : graph.out(state, label)) {
        if (only && (only->rank != edge.rank || only->target != edge.target))
          return {std::move(ranks), state};
        only = &edge;
      }
    }
    if (!only) break;
    ranks.push_back(only->rank);
    state = only->target;
  }
  return {std::move(ranks), state};
}

}  // namespace quaksmt
