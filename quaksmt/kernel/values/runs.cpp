#include "values/runs.hpp"

#include <new>
#include <stdexcept>

namespace quaksmt {
namespace {

// Numbers pairs in the order in which they are met. Open addressing: this table is where the time goes.
class Pairs {
 public:
  Ints state, position;

  int number(int of_state, int at_position) {
    int& slot = find(of_state, at_position);
    if (slot != kFree) return slot;
    const int fresh = slot = state.size();
    state.push_back(of_state);
    position.push_back(at_position);
    if (2 * state.size() > slots_.size()) grow();
    return fresh;
  }

 private:
  static constexpr int kFree = -1;

  int& find(int of_state, int at_position) {
    size_t at = (uint64_t(at_position) << 32 | of_state) * 0x9E3779B97F4A7C15 >> (64 - bits_);
    while (slots_[at] != kFree && (state[slots_[at]] != of_state || position[slots_[at]] != at_position))
      at = (at + 1) & (slots_.size() - 1);
    return slots_[at];
  }

  void grow() {
    if (++bits_ > 30) throw std::bad_alloc();
    slots_.assign(size_t{1} << bits_, kFree);
    for (int pair = 0; pair < state.size(); ++pair) find(state[pair], position[pair]) = pair;
  }

  int bits_ = 6;
  Ints slots_ = Ints(1 << bits_, kFree);
};

}  // namespace

Runs runs_on(const Graph& graph, const Lasso& word, const std::vector<Ints>& admitting) {
  if (word.loop.empty()) throw std::invalid_argument("the loop is empty");
  Ints letters = word.stem;
  letters.insert(letters.end(), word.loop.begin(), word.loop.end());

  Pairs pairs;
  std::vector<Edge> edges;
  pairs.number(0, 0);
  for (int pair = 0; pair < pairs.state.size(); ++pair) {
    const int position = pairs.position[pair];
    const int next = position + 1 < letters.size() ? position + 1 : word.stem.size();
    for (int label : admitting.at(letters[position])) {
      for (const Edge& edge : graph.out(pairs.state[pair], label))
        edges.push_back({label, edge.rank, pair, pairs.number(edge.target, next)});
    }
    if (edges.size() > INT32_MAX / 2) throw std::bad_alloc();
  }
  Graph product(pairs.state.size(), graph.labels(), std::move(edges));
  return {std::move(product), std::move(pairs.state)};
}

}  // namespace quaksmt
