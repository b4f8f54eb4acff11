// A computation that advances a little at a time.
//
// Unlike a Job it has no thread of its own, so its numbers may be Python's.
#pragma once

#include <cstdint>

namespace quaksmt {

class Resumable {
 public:
  virtual ~Resumable() = default;

  // Works for a moment, and returns for how many nominal microseconds.
  int64_t advance() {
    for (steps_ = 0; !done_ && steps_ < kStepsPerTurn;) done_ = !step();
    return 1 + steps_ / 1000;
  }
  bool done() const { return done_; }

 protected:
  // Returns false if nothing was left to do.
  virtual bool step() = 0;
  // A step is nominally a nanosecond.
  void spend(int64_t steps) { steps_ += steps; }

 private:
  static constexpr int64_t kStepsPerTurn = 2'000'000;
  int64_t steps_ = 0;
  bool done_ = false;
};

}  // namespace quaksmt
