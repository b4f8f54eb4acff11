// Can a signal be true in so many steps in a row? See encodings/waits.md.
//
// IC3 on a counter of the wait needs a frame for each step, and pushes lemmas through all of them. Here the
// levels count the steps of the wait itself. A depth-first search goes back from its last step, and gives
// each set of states that it meets a rank: a wait that no state of the set can have behind it. Only the
// states in which a too long wait would begin are left to IC3.
//
// The ranks say nothing of the length that was asked for, so they serve the next search too.
#pragma once

#include "ic3/ic3.hpp"

namespace quaksmt::ic3 {

class WaitRanking {
 public:
  // No path comes to a state of the cube right after `rank` waiting steps in a row.
  struct Lemma {
    Cube cube;
    int rank;
  };

  // The relation and the search for paths must outlive it, and are changed by it.
  WaitRanking(TransitionRelation& relation, Ic3& reachability, int waits, sat::Spend spend)
      : relation_(relation), reachability_(reachability), waits_(waits), spend_(std::move(spend)) {}

  // A path that ends with so many waiting steps. If there is none, that follows from the lemmas here and
  // those that IC3 has at infinity.
  std::optional<Path> find_wait(int steps);
  const std::vector<Lemma>& lemmas() const { return lemmas_; }

 private:
  std::optional<Lemma> consecution(Cube cube, int level);
  std::optional<int> lemma_against_model(int level) const;
  void learn(Lemma lemma);
  void renew_solvers();
  Literals goals_for(const Cube& cube) const;

  TransitionRelation& relation_;
  Ic3& reachability_;
  const int waits_;
  const sat::Spend spend_;
  std::optional<sat::Solver> solver_;
  std::optional<Lifting> lifting_;
  Activity activity_;
  std::vector<Lemma> lemmas_;
  Literals is_in_cube_;  // by lemma
  Ints assumed_;         // the lemmas that the queries about the current cube have needed
};

}  // namespace quaksmt::ic3
