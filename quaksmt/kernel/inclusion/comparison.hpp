// The question that the searches here answer.
#pragma once

#include "inclusion/buchi.hpp"

namespace quaksmt {

// Is every word of `smaller` a word of `bigger`? Labels are letters: no two admit the same one.
struct Comparison {
  Buchi smaller, bigger;
};

}  // namespace quaksmt
