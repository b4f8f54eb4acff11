// Covering gates by lookup tables that need few clauses (Eén, Mishchenko and Sörensson, SAT 2007).
//
// A cut of a gate is a set of nodes that determine it. Each gate keeps its few cheapest cuts, where a cut
// costs its own clauses and a share of what its leaves cost ("area flow"). The cover takes the cheapest cut
// of each root, then those of its leaves, and so on.
#pragma once

#include "sat/lut_network.hpp"

namespace quaksmt::sat {

struct MappedNode {
  int node;
  Lut lut;  // its operands are literals of the graph
};

// The nodes that `roots` need, operands first. A node with `literal_of[node] >= 0` is there already.
std::vector<MappedNode> map_to_luts(const Aig& aig, std::span<const int> roots, const Ints& literal_of);

}  // namespace quaksmt::sat
