#include "ic3/ic3.hpp"

#include <cassert>

namespace quaksmt::ic3 {

std::optional<Path> Ic3::reach(int target) {
  activity_.resize(relation_.network.variables());
  obligations_.clear();
  queue_ = {};
  lowest_change_ = 1;
  safe_steps_ = 0;
  const Literals goal = {target};
  if (sat::Solver& first = frames_.solver(0); first.solve(goal)) {
    add_obligation(lifting_.lift(first, goal, activity_), 0, -1);
    return path_from(0);
  }
  do {
    while (true) {
      if (auto path = block_obligations()) return path;
      sat::Solver& last = frames_.solver(frames_.depth());
      if (!last.solve(goal)) break;
      add_obligation(lifting_.lift(last, goal, activity_), frames_.depth(), -1);
    }
    safe_steps_ = frames_.depth() + 1;
    frames_.open();
  } while (!propagate());
  return std::nullopt;
}

// Has the frame before `level` no step into the cube? Then this gives a part of the cube of which that holds
// too, and which has no initial state. If it `assumes_outside`, steps from within the cube do not count.
std::optional<Cube> Ic3::consecution(Cube cube, int level, bool assumes_outside) {
  assert(level >= 1 && !frames_.meets_initial(cube));
  activity_.sort(cube);
  sat::Solver& solver = frames_.solver(level - 1);
  if (solver.solve(relation_.next(cube), assumes_outside ? negated(cube) : Literals())) return std::nullopt;
  Cube core;
  for (const int literal : cube)
    if (solver.is_in_core(relation_.next(literal))) core.push_back(literal);
  if (frames_.meets_initial(core))
    core.push_back(
        *std::ranges::find_if(cube, [&](int literal) { return frames_.excludes_initial(literal); }));
  return core;
}

// The states behind the step that `consecution` has just found.
Predecessor Ic3::predecessor(const Cube& cube, int level) {
  return lifting_.lift(frames_.model(level - 1), relation_.next(cube), activity_);
}

}  // namespace quaksmt::ic3
