// From the labels of a file to a table of formulas.
//
// The most deeply nested label chooses the order of the propositions, since cubes and clauses are small in
// any order. The others follow it for as long as that is cheap; the first that is not chooses a new order.
#pragma once

#include "labels/circuit.hpp"
#include "labels/formulas.hpp"

namespace quaksmt {

struct LabelTooComplex {
  int position;  // among the wires
};

Tabulation compile(const Circuit& circuit, const Ints& wires, int propositions);

}  // namespace quaksmt
