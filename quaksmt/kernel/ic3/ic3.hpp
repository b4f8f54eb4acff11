// IC3 (Bradley, VMCAI 2011): can a circuit reach a step in which a target is true? See encodings/ic3.md.
//
// A state that leads to the target is blocked in a frame once the frame before has no step into it, and the
// reason is generalised to a lemma. If two frames become equal, they are an invariant.
//
// The lemmas say nothing of the target, so they serve the next search too. That also holds if the relation
// has been extended, or if `spend` ended the last search by an exception.
#pragma once

#include <atomic>
#include <queue>

#include "ic3/frames.hpp"
#include "ic3/lifting.hpp"

namespace quaksmt::ic3 {

// When counterexamples to generalisation are blocked.
enum class CtgPolicy { kNever, kWhenStuck, kAlways };

struct Path {
  Cube start;                   // any initial state with these literals will do
  std::vector<Literals> steps;  // the inputs that are true in each
};

class Ic3 {
 public:
  // The relation must outlive it.
  Ic3(const TransitionRelation& relation, CtgPolicy policy, const sat::Spend& spend)
      : relation_(relation), policy_(policy), frames_(relation, spend), lifting_(relation, spend) {}

  // A path whose last step is a target. If there is none, the lemmas at infinity exclude one.
  std::optional<Path> reach(int target);

  Frames& frames() { return frames_; }
  // No path of so many steps or fewer ends in the latest target. Any thread may ask.
  int safe_steps() const { return safe_steps_; }

 private:
  // With its inputs, each state of the cube has a step into the successor, or else one that is a target.
  struct Obligation {
    SortedCube cube;
    Literals true_inputs;
    int successor;  // a place in `obligations_`, or -1
    int distance;   // in steps, from the target
    double failures = 0;
  };
  struct Queued {
    int level, distance, obligation;
    // The greatest is next: the lowest level, then the farthest from the target, then the latest.
    bool operator<(const Queued& other) const {
      return std::tie(other.level, distance, obligation) < std::tie(level, other.distance, other.obligation);
    }
  };
  // What generalisation may spend on one literal.
  struct CtgBudget {
    int ctgs = 0;
    int states_per_ctg = 0;  // itself, and the predecessors that must be blocked first
  };

  // ic3.cpp
  std::optional<Cube> consecution(Cube cube, int level, bool assumes_outside);
  Predecessor predecessor(const Cube& cube, int level);

  // blocking.cpp
  void add_obligation(Predecessor step, int level, int successor);
  void postpone(int obligation, int from_level, int blocked_level);
  std::optional<Path> block_obligations();
  int learn(Cube cube, int level, CtgBudget budget);
  Path path_from(int obligation) const;

  // generalisation.cpp
  CtgBudget budget_for(const Obligation& obligation) const;
  Cube generalise(Cube cube, int level, CtgBudget budget);
  std::optional<Cube> down(Cube cube, int level, const Cube& needed, CtgBudget budget);
  bool block_ctg(const Cube& ctg, int level, int states);

  // propagation.cpp
  bool propagate();

  const TransitionRelation& relation_;
  const CtgPolicy policy_;
  Frames frames_;
  Lifting lifting_;
  Activity activity_;
  std::deque<Obligation> obligations_;
  std::priority_queue<Queued> queue_;
  int lowest_change_ = 1;  // below this level no lemma is new since the last propagation
  std::atomic<int> safe_steps_ = 0;
};

}  // namespace quaksmt::ic3
