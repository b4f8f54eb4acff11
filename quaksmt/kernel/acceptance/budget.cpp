#include "acceptance/budget.hpp"

#include <string>

#include "core/checkpoint.hpp"

namespace quaksmt::acceptance {

void Budget::spend(int64_t steps) {
  checkpoint(20 * steps);
  if ((spent_ += steps) > max_steps_) throw TooLarge("the limit of " + std::to_string(max_steps_) + " steps");
}

void Budget::hold(int64_t edges) const {
  if (edges > max_edges_) throw TooLarge("the limit of " + std::to_string(max_edges_) + " edges");
}

}  // namespace quaksmt::acceptance
