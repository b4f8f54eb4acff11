// Random inputs with habits.
//
// Inputs that are fair coins never fill a queue or keep an arbiter busy. So each lane has a usual value for
// each input, and strays from it at a rate of its own, from never to half of the time. This is swarm testing
// (Groce et al., ISSTA 2012).
#pragma once

#include "simulation/lanes.hpp"

namespace quaksmt::simulation {

class Stimuli {
 public:
  explicit Stimuli(int inputs) : usual_(inputs) {}

  // Gives every lane new habits.
  void shuffle(Random& random);
  // Makes `usual` the habit of `lanes`, but for an input or two.
  void imitate(const std::vector<bool>& usual, Lanes lanes, Random& random);
  // Fills in the inputs of one step.
  void draw(std::span<Lanes> inputs, Random& random);

 private:
  // Lanes in which an event has the probability 1/2, 1/4, 1/16 or 1/64. In all others it never happens.
  struct Rates {
    Lanes often = 0, sometimes = 0, seldom = 0, rarely = 0;

    static Rates drawn(Random& random);
    Lanes events(Random& random) const;
  };

  std::vector<Lanes> usual_;  // by input
  Rates straying_;
  Lanes drifting_ = 0;  // where an input that strays keeps its new value
};

}  // namespace quaksmt::simulation
