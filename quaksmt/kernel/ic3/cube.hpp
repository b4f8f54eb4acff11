// Sets of states, as conjunctions of literals.
#pragma once

#include <algorithm>

#include "sat/lut_network.hpp"

namespace quaksmt::ic3 {

using sat::Literals;

// Literals of state variables, in any order.
using Cube = Literals;

// A cube in the form for tests of subsumption.
class SortedCube {
 public:
  explicit SortedCube(Cube literals) : literals_(std::move(literals)) {
    std::ranges::sort(literals_);
    for (const int literal : literals_) signature_ |= uint64_t(1) << (literal * 0x9E3779B1u >> 26);
  }

  const Cube& literals() const { return literals_; }
  bool has(int literal) const { return std::ranges::binary_search(literals_, literal); }
  // Has `other` all of its literals? Then it has all of `other`'s states.
  bool subsumes(const SortedCube& other) const {
    return (signature_ & ~other.signature_) == 0 && literals_.size() <= other.literals_.size() &&
           std::ranges::includes(other.literals_, literals_);
  }

 private:
  uint64_t signature_ = 0;  // a bit for each literal
  Cube literals_;
};

inline Literals negated(Literals literals) {
  for (int& literal : literals) literal ^= 1;
  return literals;
}

}  // namespace quaksmt::ic3
