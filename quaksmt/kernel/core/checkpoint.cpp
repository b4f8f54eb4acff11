#include "core/checkpoint.hpp"

namespace quaksmt::checkpoints {

void check() {
  constexpr int64_t kStepsBetweenChecks = 500'000;
  steps_left = kStepsBetweenChecks;
  if (on_this_thread) return (*on_this_thread)();
  if (elsewhere) elsewhere();
}

}  // namespace quaksmt::checkpoints
