// What one call can still achieve, in its product with the parent.
//
// The product ignores the other calls, so it allows more than the automaton does. What a call cannot achieve
// there, it cannot achieve at all. This alone refutes most thresholds that are out of range.
#pragma once

#include <algorithm>
#include <optional>

#include "nested/nest.hpp"

namespace quaksmt::nested {

using Sum = int64_t;
using Sums = std::vector<Sum>;

// No weight, bound or sum is larger in magnitude, so two of them can be added.
inline constexpr Sum kLargestSum = Sum(1) << 61;
inline constexpr Sum kUnbounded = INT64_MAX, kImpossible = INT64_MIN;

// Every inner function meets a threshold just when such a counter does. It adds up the weights, but stays at
// `low` or `high` once it gets there, and must be at least `goal` when the call stops. A counter that is
// higher now is never lower later, so of two runs in one state only the higher matters.
struct Counter {
  Sums weights;  // by rank
  Sum low, goal, high;

  // Throws std::invalid_argument unless low < goal <= high, and each rank has a weight.
  void require_fit(const Nest& nest) const;
  Sum after(Sum count, int rank) const { return std::clamp(count + weights[rank], low, high); }
};

// For each node, the least count from which the call can go on and reach the goal, along `allowed` steps.
class Needs {
 public:
  Needs(const Nest& nest, const Counter& counter, const StepSet& allowed);
  // For calls that only have to stop.
  explicit Needs(const Nest& nest);

  bool is_within_reach(int node, Sum count) const { return count >= needs_[node].count; }
  // About how many steps that takes, to guide a search.
  int distance(int node) const { return needs_[node].distance; }

 private:
  struct Need {
    Sum count = kUnbounded;
    int distance = 0;
    auto operator<=>(const Need&) const = default;
  };
  std::vector<Need> needs_;
};

// The steps of a call that gains without bound: `cycle` may be repeated between the others.
struct Pump {
  Ints before, cycle, after;
};

// For weights that are not negative: the most that a call can still gain before it stops. With
// `is_recurring`, it is only about the steps that a run takes for ever.
class Gains {
 public:
  Gains(const Nest& nest, Sums weights, bool is_recurring);

  // These are kImpossible if the call cannot stop, and kUnbounded if it can pass a cycle that gains.
  Sum from(int node) const { return gain_[component_[node]]; }
  Sum of_any_call() const;

  // A call whose gain is unbounded, if there is one.
  std::optional<Pump> pump() const;

 private:
  Sum through(const Edge& edge) const;
  Edge best_first_edge() const;

  const Nest& nest_;
  const Sums weights_;
  const StepSet allowed_;
  const Graph graph_;
  const Ints component_;
  Sums gain_;  // by component, counting a stop where the call stands
};

// Throws std::overflow_error if a sum has left the range that is safe.
Sum in_range(__int128 sum);

}  // namespace quaksmt::nested
