// Labels that name their propositions, as people write them and as they are printed: req & !"x > 2".
//
// A long label is printed through aliases, as in "@1 where @0 = a, @1 = b&@0", and is read so too.
#pragma once

#include <string>

#include "labels/formulas.hpp"

namespace quaksmt::hoa {

// Throws a Refusal whose offset is a place in `texts`.
Tabulation read_named_labels(const std::vector<std::string>& texts,
                             const std::vector<std::string>& propositions);

}  // namespace quaksmt::hoa
