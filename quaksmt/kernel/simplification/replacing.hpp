// Rebuilding functions of an and-inverter graph with other literals in place of some of its nodes.
#pragma once

#include "circuits/aig.hpp"

namespace quaksmt::simplification {

// `roots`, with `replacements[i]` for the literal `originals[i]`. A replacement is rebuilt too if it
// comes before its original.
Ints replaced(Aig& aig, std::span<const int> roots, std::span<const int> originals,
              std::span<const int> replacements);

}  // namespace quaksmt::simplification
