// Latches and inputs that never change. See encodings/simplification.md.
//
// An input is fixed if it, or its negation, is a conjunct of the constraint. Constant latches are found by
// ternary simulation: each latch starts at its reset, and becomes unknown for good once its next value may
// differ from that. Those that are still known at the end keep one another constant.
#pragma once

#include "circuits/sequential.hpp"

namespace quaksmt::simplification {

// Literals of variables of the netlist that are true in every step of every path.
Ints constant_variables(const SequentialNetlist& circuit);

}  // namespace quaksmt::simplification
