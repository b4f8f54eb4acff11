// The limits on working with a general acceptance condition, which docs/hoa.md states.
#pragma once

#include <cstdint>
#include <stdexcept>

namespace quaksmt::acceptance {

// Says which limit was passed, as in "the limit of 2000000 edges".
struct TooLarge : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// What one task may take, given the size of its input. Both functions throw TooLarge.
class Budget {
 public:
  explicit Budget(int64_t edges)
      : max_steps_(kSpareSteps + kStepsPerEdge * edges), max_edges_(kSpareEdges + kEdgesPerEdge * edges) {}

  // A step is about one look at an edge.
  void spend(int64_t steps);
  void hold(int64_t edges) const;

 private:
  static constexpr int64_t kSpareSteps = 40'000'000, kStepsPerEdge = 400;
  static constexpr int64_t kSpareEdges = 2'000'000, kEdgesPerEdge = 8;

  int64_t spent_ = 0, max_steps_, max_edges_;
};

}  // namespace quaksmt::acceptance
