#include "inclusion/likeness.hpp"

#include <algorithm>
#include <bit>

#include "core/id_table.hpp"

namespace quaksmt {

Likeness::Likeness(const Graph& first, const Graph& second, Meter& meter)
    : depths_(std::bit_width(unsigned(std::min(first.states(), second.states())))),
      first_(colours(first, meter)),
      second_(colours(second, meter)) {}

// Of the targets of one label only the least and the greatest colour count, so a copy of a state changes
// nothing.
Likeness::Colours Likeness::colours(const Graph& graph, Meter& meter) const {
  Colours all(depths_ * graph.states()), previous(graph.states()), next(graph.states());
  for (size_t depth = 0; depth < depths_; ++depth) {
    for (int state = 0; state < graph.states(); ++state) {
      const auto out = graph.out(state);
      uint64_t hash = 0;
      for (auto edge = out.begin(); edge != out.end();) {
        const int label = edge->label;
        uint32_t least = UINT32_MAX, greatest = 0;
        for (; edge != out.end() && edge->label == label; ++edge) {
          least = std::min(least, previous[edge->target]);
          greatest = std::max(greatest, previous[edge->target]);
        }
        hash += mix(mix(1, label), uint64_t{least} << 32 | greatest);
      }
      all[state * depths_ + depth] = next[state] = hash;
    }
    previous.swap(next);
    meter.spend(4 * graph.edges().size() + 8 * previous.size());
  }
  return all;
}

int Likeness::operator()(int first_state, int second_state) const {
  const uint32_t* first = &first_[first_state * depths_];
  return std::mismatch(first, first + depths_, &second_[second_state * depths_]).first - first;
}

}  // namespace quaksmt
