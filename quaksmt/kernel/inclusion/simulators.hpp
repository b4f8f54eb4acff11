// Fair simulation for all pairs of states at once. `simulation.hpp` has the game, and plays it locally.
//
// That is slow where Duplicator has many replies that lose only late, as between two translations of many
// requirements. Here her winning pairs are a fixed point on sets of bits, with truth tables for letters:
//
//   the greatest Z, of the least Y, of the greatest X, such that for each pair in X and each move and letter
//   she has a reply that is marked and leads into Z, or leads into Y, or leads into X if the move is
//   unmarked.
//
// So between two of her marks he makes only finitely many. The components of the smaller automaton are solved
// one after the other, from the last.
#pragma once

#include "inclusion/comparison.hpp"

namespace quaksmt {

// Are the letters and the pairs few enough?
bool has_few_pairs(const Comparison& comparison);

// By state of the smaller automaton: states of the bigger one that simulate it, and so accept all its words.
std::vector<Ints> simulators(const Comparison& comparison, Meter& meter);

}  // namespace quaksmt
