// A small machine that evaluates terms.
//
// Its registers start with the variables of the current state. A routine is straight code on 64-bit integers
// that cannot fail: the compiler has shown from the variables' ranges that no result overflows and every
// divisor is positive, so both sides of a choice may be evaluated. What it cannot show that for is left to an
// *oracle*, which calculates exactly and is asked once for each list of arguments.
#pragma once

#include <functional>
#include <map>
#include <optional>

#include "core/array.hpp"
#include "systems/layout.hpp"

namespace quaksmt::systems {

enum class Operation {
  kAdd,
  kMultiply,
  kDivide,  // rounds down
  kModulo,
  kLeast,     // also "and"
  kGreatest,  // also "or"
  kLess,
  kAtMost,
  kEqual,
  kSelect,
  kPush,  // an argument for the oracle, of which the first says what is asked
  kAsk,
};

class Machine {
 public:
  // Gives nothing if the term has no value.
  using Oracle = std::function<std::optional<int64_t>(const Values&)>;

  Machine(int variables, Oracle oracle);

  // A new register, which holds `value` until an instruction writes it.
  int allocate(int64_t value);
  // `code` has five numbers for each instruction: an Operation, the register of its result, and three others.
  // Returns the number of the routine. Throws std::invalid_argument if a number is out of range.
  int define(const Ints& code, Ints results);

  int variables() const { return variables_; }
  int64_t* registers() { return registers_.data(); }
  // Throws std::out_of_range.
  const Ints& results(int routine) const { return routines_.at(routine).results; }

  // Returns false if the oracle had no answer. Adds to `work`.
  bool run(int routine, int64_t& work);
  int64_t result(int routine, int place = 0) const { return registers_[routines_[routine].results[place]]; }

 private:
  struct Instruction {
    Operation operation;
    int result, first, second, third;
  };
  struct Routine {
    std::vector<Instruction> code;
    Ints results;
  };

  std::optional<int64_t> ask();

  int variables_;
  Values registers_, arguments_;
  std::vector<Routine> routines_;
  Oracle oracle_;
  std::map<Values, std::optional<int64_t>> answers_;
};

}  // namespace quaksmt::systems
