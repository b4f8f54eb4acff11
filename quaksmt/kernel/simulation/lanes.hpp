// Sets of lanes, and random ones. A lane is one of the 64 paths that are simulated at once.
#pragma once

#include <bit>

#include "circuits/netlist.hpp"

namespace quaksmt::simulation {

constexpr int kLanes = 64;
constexpr Lanes kAllLanes = ~Lanes{0};

inline Lanes in_all_lanes(bool value) { return -Lanes{value}; }
inline bool has_lane(Lanes lanes, int lane) { return lanes >> lane & 1; }
inline Lanes blend(Lanes condition, Lanes then, Lanes otherwise) {
  return (condition & then) | (~condition & otherwise);
}

void for_each_lane(Lanes lanes, const auto& visit) {
  for (; lanes != 0; lanes &= lanes - 1) visit(std::countr_zero(lanes));
}

// SplitMix64 (Steele, Lea and Flood, OOPSLA 2014). The seed is fixed, so every run finds the same witness.
class Random {
 public:
  // Each lane with the probability 1/2.
  Lanes lanes() {
    uint64_t bits = state_ += 0x9e3779b97f4a7c15;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
    return bits ^ (bits >> 31);
  }
  Lanes quarter() { return lanes() & lanes(); }
  int below(int bound) { return lanes() % bound; }
  // 0 with the probability 1/2, 1 with 1/4, and so on.
  int geometric() { return std::countr_zero(lanes()); }

 private:
  uint64_t state_ = 0;
};

}  // namespace quaksmt::simulation
