// Boolean expressions, as labels and acceptance conditions share them: ! binds tighter than &, and & than |.
#pragma once

#include <functional>

#include "hoa/lexer.hpp"
#include "labels/circuit.hpp"

namespace quaksmt::hoa {

// The wire of the expression that starts here. `atom` reads any operand other than t and f.
int read_expression(Lexer& lexer, Circuit& circuit, const std::function<int()>& atom);

}  // namespace quaksmt::hoa
