// From a circuit to ordered decision diagrams. The order decides between linear and exponential size, so
// several are tried.
#pragma once

#include "labels/bdd.hpp"
#include "labels/circuit.hpp"

namespace quaksmt {

class Translation {
 public:
  Translation(const Circuit& circuit, Bdd bdd)
      : bdd(std::move(bdd)), circuit_(&circuit), node_of_(circuit.wires(), kUnbuilt) {}

  // Throws TooComplex if `bdd` runs out of steps.
  int node(int wire);
  Ints nodes(std::span<const int> wires);

  Bdd bdd;

 private:
  static constexpr int kUnbuilt = -1;
  const Circuit* circuit_;
  Ints node_of_;
};

struct Effort {
  int64_t each;  // the steps that each order gets at first
  int64_t left;  // the steps for all attempts together
};

// The translation of `wires` under the first order that needs few enough steps. The allowance grows until
// the effort is used up, and then TooComplex is thrown.
Translation translate(const Circuit& circuit, std::span<const int> wires, int propositions,
                      const std::vector<Ints>& orders, Effort& effort);

}  // namespace quaksmt
