#include "values/runs.hpp"

#include <new>
#include <stdexcept>

#include "core/id_table.hpp"

namespace quaksmt {

Runs runs_on(const Graph& graph, const Lasso& word, const std::vector<Ints>& admitting) {
  if (word.loop.empty()) throw std::invalid_argument("the loop is empty");
  Ints letters = word.stem;
  letters.insert(letters.end(), word.loop.begin(), word.loop.end());

  Numbering<IntPair> pairs;
  std::vector<Edge> edges;
  Ints states;
  pairs.add({0, 0});
  for (int pair = 0; pair < pairs.size(); ++pair) {
    const auto [state, position] = pairs[pair];
    const int next = position + 1 < letters.size() ? position + 1 : word.stem.size();
    states.push_back(state);
    for (int label : admitting.at(letters[position])) {
      for (const Edge& edge : graph.out(state, label))
        edges.push_back({label, edge.rank, pair, pairs.add({edge.target, next}).first});
    }
    if (edges.size() > INT32_MAX / 2) throw std::bad_alloc();
  }
  return {Graph(pairs.size(), graph.labels(), std::move(edges)), std::move(states)};
}

std::pair<Ints, int> walk(const Graph& graph, int state, const Ints& letters,
                          const std::vector<Ints>& admitting) {
  if (state < 0 || state >= graph.states()) throw std::out_of_range("no such state");
  Ints ranks;
  for (int letter : letters) {
    const Edge* only = nullptr;
    for (int label : admitting.at(letter)) {
      for (const Edge& edge : graph.out(state, label)) {
        if (only) return {std::move(ranks), state};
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
