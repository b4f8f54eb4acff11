#include "simulation/rollout.hpp"

#include <cassert>
#include <cmath>

namespace quaksmt::simulation {

void Rollout::clear() {
  origins_.fill(nullptr);
  variables_.clear();
  moved_.clear();
  scores_.clear();
}

void Rollout::start_at(const Waypoint::Shared& origin, Lanes lanes) {
  for_each_lane(lanes, [&](int lane) { origins_[lane] = origin; });
}

void Rollout::log(const Simulator& simulator, Lanes moved, const Scores& scores) {
  variables_.insert(variables_.end(), simulator.variables().begin(), simulator.variables().end());
  moved_.push_back(moved);
  scores_.push_back(scores);
}

Waypoint::Shared Rollout::cut(int lane, int step) const {
  if (origins_[lane]) return cut(lane, step, origins_[lane], 0);
  // Until a lane first moves, the simulator may change the latches that have no reset.
  int first = 0;
  while (first < step && !has_lane(moved_[first], lane)) ++first;
  const auto initial = std::make_shared<Waypoint>();
  initial->state = state(lane, first);
  initial->habit = inputs(lane, first);
  initial->best_score = -INFINITY;
  return cut(lane, step, initial, first);
}

Waypoint::Shared Rollout::cut(int lane, int step, Waypoint::Shared earlier, int since) const {
  assert(since <= step && step < steps());
  const auto end = std::make_shared<Waypoint>();
  end->score = earlier->score;
  end->best_score = earlier->best_score;
  for (int at = since; at < step; ++at) {
    if (!has_lane(moved_[at], lane)) continue;
    ++end->steps;
    append(end->inputs, lane, at, circuit_.latches(), circuit_.inputs());
    end->score = scores_[at][lane];
    end->best_score = std::max(end->best_score, end->score);
  }
  end->depth = earlier->depth + end->steps;
  end->state = state(lane, step);
  end->habit = inputs(lane, step);
  // Skipping a parent that is no step away keeps a chain no longer than its path.
  end->parent = earlier->steps == 0 && earlier->parent ? earlier->parent : std::move(earlier);
  return end;
}

Bits Rollout::state(int lane, int step) const {
  Bits bits;
  append(bits, lane, step, 0, circuit_.latches());
  return bits;
}

Bits Rollout::inputs(int lane, int step) const {
  Bits bits;
  append(bits, lane, step, circuit_.latches(), circuit_.inputs());
  return bits;
}

void Rollout::append(Bits& bits, int lane, int step, int first_variable, int count) const {
  for (const Lanes value :
       std::span(variables_).subspan(step * circuit_.variables().size() + first_variable, count))
    bits.push_back(has_lane(value, lane));
}

}  // namespace quaksmt::simulation
