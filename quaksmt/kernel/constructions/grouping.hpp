// Numbers grouped by a small key, as a counting sort leaves them.
#pragma once

#include <algorithm>
#include <numeric>

#include "core/graph.hpp"
#include "core/groups.hpp"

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

  // A large graph is far from the cache, so a walk asks early for the edges that it will need.
  // `upcoming(n)` is the group that it comes to n steps from now. Each stage uses the one before.
  [[gnu::always_inline]] void prefetch(const auto& edges, const auto& upcoming) const {
    __builtin_prefetch(&first_[upcoming(12)]);
    __builtin_prefetch((*this)[upcoming(8)].data());
    if (const auto soon = (*this)[upcoming(4)]; !soon.empty()) {
      __builtin_prefetch(&edges[soon.front()]);
      __builtin_prefetch(&edges[soon.back()]);
    }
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
