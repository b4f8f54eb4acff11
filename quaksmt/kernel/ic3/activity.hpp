// How often each state variable has been in recent lemmas. The active ones are kept, and the rest dropped
// first.
#pragma once

#include "ic3/cube.hpp"
#include "sat/tuning.hpp"

namespace quaksmt::ic3 {

class Activity {
 public:
  void resize(int variables) { scores_.resize(variables); }

  void bump(const Cube& lemma) {
    constexpr double kCeiling = 1e100;
    for (const int literal : lemma) scores_[literal / 2] += increment_;
    if ((increment_ /= tuning::kLiteralDecay) < kCeiling) return;
    for (double& score : scores_) score = std::max(score, 1.0) / kCeiling;
    increment_ /= kCeiling;
  }

  // Puts the most active literal first.
  void sort(Cube& cube) const {
    std::ranges::sort(cube, std::greater(),
                      [&](int literal) { return std::pair(scores_[literal / 2], literal); });
  }

 private:
  std::vector<double> scores_;
  double increment_ = 1;
};

}  // namespace quaksmt::ic3
