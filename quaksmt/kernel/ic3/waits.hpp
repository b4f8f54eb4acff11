// Can the weights of waiting steps in a row add up to so much? See encodings/waits.md.
//
// IC3 on a counter of the wait needs a frame for each step, and pushes lemmas through all of them. Here the
// levels count the wait itself. A depth-first search goes back from its last step, and gives each set of
// states that it meets a rank: a wait that no state of the set can have behind it. Only the states in which a
// too long wait would begin are left to IC3.
//
// The ranks say nothing of the length that was asked for, so they serve the next search too.
#pragma once

#include "ic3/ic3.hpp"

namespace quaksmt::ic3 {

class WaitRanking {
 public:
  // No path comes to a state of the cube right after waiting steps that weigh `rank` or more.
  struct Lemma {
    Cube cube;
    int rank;
  };
  // The literal of the steps that wait and have this weight.
  struct WaitingStep {
    int weight;
    int literal;
  };

  // The relation and the search for paths must outlive it, and are changed by it.
  WaitRanking(TransitionRelation& relation, Ic3& reachability, std::vector<WaitingStep> steps,
              sat::Spend spend)
      : relation_(relation),
        reachability_(reachability),
        steps_(std::move(steps)),
        spend_(std::move(spend)) {}

  // A path that ends with a wait of this length or more. If there is none, that follows from the lemmas here
  // and those that IC3 has at infinity, unless the search has given up.
  std::optional<Path> find_wait(int length);
  // It does if the steps have many weights, or if those of weight 0 seem to form a cycle.
  bool has_given_up() const { return has_given_up_; }
  const std::vector<Lemma>& lemmas() const { return lemmas_; }

 private:
  // States from which a wait goes on until it is long enough, if it has had `level` before them.
  struct Obligation {
    Predecessor step;
    int level;
    int weightless_steps;  // how many obligations below it have the same level
  };

  std::optional<Lemma> consecution(Cube cube, int level);
  std::optional<int> rank_by(const WaitingStep& step, const Cube& cube, int level);
  std::optional<int> lemma_against_model(int greatest_rank) const;
  void learn(Lemma lemma);
  void renew_solvers();
  Literals goals_for(const WaitingStep& step, const Cube& cube) const;

  TransitionRelation& relation_;
  Ic3& reachability_;
  std::vector<WaitingStep> steps_;
  const sat::Spend spend_;
  std::optional<sat::Solver> solver_;
  std::optional<Lifting> lifting_;
  Activity activity_;
  std::vector<Lemma> lemmas_;
  Literals is_in_cube_;  // by lemma
  Ints assumed_;         // the lemmas that the queries about the current cube have needed
  WaitingStep in_model_ = {};  // the kind of step that the solver has found last
  bool has_given_up_ = false;
};

}  // namespace quaksmt::ic3
