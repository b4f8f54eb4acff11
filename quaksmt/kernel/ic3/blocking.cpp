// Proof obligations: states that lead to the target, and must be blocked in a frame or traced back to the
// start.
#include <cassert>
#include <cmath>

#include "ic3/ic3.hpp"
#include "sat/tuning.hpp"

namespace quaksmt::ic3 {

void Ic3::add_obligation(Predecessor step, int level, int successor) {
  const int distance = successor < 0 ? 0 : obligations_[successor].distance + 1;
  obligations_.push_back(
      {SortedCube(std::move(step.states)), std::move(step.true_inputs), successor, distance});
  queue_.push({level, distance, int(obligations_.size()) - 1});
}

// Trying again in a later frame finds paths that are longer than the frames are many.
void Ic3::postpone(int obligation, int from_level, int blocked_level) {
  if (blocked_level == Frames::kInfinity) return;
  obligations_[obligation].failures *= std::pow(tuning::kFailureDecay, blocked_level + 1 - from_level);
  queue_.push({blocked_level + 1, obligations_[obligation].distance, obligation});
}

std::optional<Path> Ic3::block_obligations() {
  while (!queue_.empty() && queue_.top().level <= frames_.depth()) {
    const auto [level, distance, place] = queue_.top();
    Obligation& obligation = obligations_[place];
    const Cube& cube = obligation.cube.literals();
    if (frames_.meets_initial(cube)) return path_from(place);
    assert(level > 0);
    std::optional<int> blocked_level = frames_.level_of(obligation.cube, level);
    if (!blocked_level) {
      ++obligation.failures;
      const std::optional<Cube> core = consecution(cube, level, false);
      if (!core) {
        add_obligation(predecessor(cube, level), level - 1, place);
        continue;
      }
      blocked_level = learn(*core, level, budget_for(obligation));
    }
    queue_.pop();
    postpone(place, level, *blocked_level);
  }
  return std::nullopt;
}

// Makes a lemma of a cube that can be blocked at `level`, and returns the last level at which it is.
int Ic3::learn(Cube cube, int level, CtgBudget budget) {
  cube = generalise(std::move(cube), level, budget);
  for (; level < frames_.depth(); ++level) {
    std::optional<Cube> core = consecution(cube, level + 1, true);
    if (!core) break;
    cube = std::move(*core);
  }
  activity_.bump(cube);
  frames_.add(cube, level);
  lowest_change_ = std::min(lowest_change_, level);
  return level;
}

Path Ic3::path_from(int obligation) const {
  Path path = {obligations_[obligation].cube.literals(), {}};
  for (; obligation >= 0; obligation = obligations_[obligation].successor)
    path.steps.push_back(obligations_[obligation].true_inputs);
  return path;
}

}  // namespace quaksmt::ic3
