// How the kernel's loops keep to the limits of the question that they work for.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>

namespace quaksmt {

namespace checkpoints {

inline thread_local int64_t steps_left = 0;

// What decides whether to go on: a job on its own thread, and elsewhere the scheduler. Both throw if not.
inline thread_local const std::function<void()>* on_this_thread = nullptr;
inline void (*elsewhere)() = nullptr;

void check();

}  // namespace checkpoints

// Call it in every loop that can run long. It throws when time or memory is up, on Ctrl-C, and when the job
// is cancelled. A step is nominally a nanosecond. Mostly it only counts, so it is cheap.
inline void checkpoint(int64_t steps = 100) {
  if ((checkpoints::steps_left -= steps) < 0) checkpoints::check();
}

// For a loop that does little for each item. Fresh memory is slow to touch, so even a copy can run long.
void for_each_checked(auto&& items, const auto& visit) {
  constexpr size_t kBlock = 4096;
  for (size_t first = 0; first < items.size(); first += kBlock) {
    const size_t end = std::min(first + kBlock, items.size());
    checkpoint(10 * (end - first));
    for (size_t at = first; at < end; ++at) visit(items[at]);
  }
}

}  // namespace quaksmt
