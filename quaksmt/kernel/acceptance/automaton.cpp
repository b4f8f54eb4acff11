#include "acceptance/automaton.hpp"

#include <string>

namespace quaksmt::acceptance {

Graph Automaton::indexed() const {
  std::vector<Edge> placed = edges;
  for (int at = 0; at < placed.size(); ++at) placed[at].label = at;
  return {states, int(edges.size()), std::move(placed)};
}

void Budget::spend(int64_t steps) {
  if ((spent_ += steps) > max_steps_) throw TooLarge("the limit of " + std::to_string(max_steps_) + " steps");
}

void Budget::hold(int64_t edges) const {
  if (edges > max_edges_) throw TooLarge("the limit of " + std::to_string(max_edges_) + " edges");
}

}  // namespace quaksmt::acceptance
