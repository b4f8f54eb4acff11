#include "core/graph.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>
#include <stdexcept>
#include <tuple>

#include "core/checkpoint.hpp"

namespace quaksmt {

Graph::Graph(int states, int labels, std::vector<Edge> edges) : labels_(labels), given_(std::move(edges)) {
  if (states < 1 || labels < 0) throw std::invalid_argument("a graph needs a state");
  const auto below = [](int number, int bound) { return 0 <= number && number < bound; };
  first_.assign(size_t(states) + 1, 0);
  for (const Edge& edge : given_) {
    if (!below(edge.source, states) || !below(edge.target, states) || !below(edge.label, labels) ||
        !below(edge.rank, INT32_MAX))
      throw std::invalid_argument("an edge is out of range");
    ++first_[edge.source + 1];
  }
  std::partial_sum(first_.begin(), first_.end(), first_.begin());

  sorted_.resize(given_.size());
  Ints end = first_;
  checkpoint(given_.size());
  for (const Edge& edge : given_) sorted_[end[edge.source]++] = edge;

  int kept = 0;
  for (int state = 0; state < states; ++state) {
    const std::span out(sorted_.begin() + first_[state], sorted_.begin() + end[state]);
    checkpoint(20 * out.size());
    const auto key = [](const Edge& edge) { return std::tuple(edge.label, edge.target, -edge.rank); };
    if (!std::ranges::is_sorted(out, {}, key)) std::ranges::sort(out, {}, key);
    first_[state] = kept;
    for (const Edge& edge : out) {
      const bool parallel = kept > first_[state] && sorted_[kept - 1].label == edge.label &&
                            sorted_[kept - 1].target == edge.target;
      if (!parallel) sorted_[kept++] = edge;
    }
  }
  assert(kept <= sorted_.size());
  first_[states] = kept;
  sorted_.resize(kept);
}

std::span<const Edge> Graph::out(int state, int label) const {
  const auto all = out(state);
  const auto first = std::ranges::lower_bound(all, label, {}, &Edge::label);
  auto last = first;
  while (last != all.end() && last->label == label) ++last;
  return {first, last};
}

bool Graph::is_deterministic() const {
  const auto rivals = [](const Edge& a, const Edge& b) { return a.source == b.source && a.label == b.label; };
  return std::ranges::adjacent_find(sorted_, rivals) == sorted_.end();
}

Graph Graph::reversed() const {
  std::vector<Edge> turned = sorted_;
  for (Edge& edge : turned) std::swap(edge.source, edge.target);
  return {states(), labels_, std::move(turned)};
}

}  // namespace quaksmt
