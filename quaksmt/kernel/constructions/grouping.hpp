// Numbers grouped by a small key, as a counting sort leaves them.
#pragma once

#include <numeric>

#include "core/graph.hpp"

namespace quaksmt {

class Grouping {
 public:
  // The items 0, 1, 2… below `items`, each in the group `key(item)`, and in order within it.
  Grouping(int items, int groups, const auto& key) : first_(size_t(groups) + 2), items_(items) {
    for (int item = 0; item < items; ++item) ++first_[key(item) + 2];
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    for (int item = 0; item < items; ++item) items_[first_[key(item) + 1]++] = item;
  }

  std::span<int> operator[](int group) {
    return {items_.data() + first_[group], items_.data() + first_[group + 1]};
  }
  std::span<const int> operator[](int group) const {
    return {items_.data() + first_[group], items_.data() + first_[group + 1]};
  }

 private:
  Ints first_, items_;
};

// The places of the edges from each state. Unlike `Graph::out`, it keeps parallel edges.
inline Grouping by_source(const Graph& graph) {
  const auto& edges = graph.given();
  return {int(edges.size()), graph.states(), [&](int edge) { return edges[edge].source; }};
}

}  // namespace quaksmt
