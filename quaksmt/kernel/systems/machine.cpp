#include "systems/machine.hpp"

#include <algorithm>

namespace quaksmt::systems {

Machine::Machine(int variables, Oracle oracle) : variables_(variables), oracle_(std::move(oracle)) {
  if (variables < 0) throw std::invalid_argument("a count is negative");
  registers_.resize(variables);
}

int Machine::allocate(int64_t value) {
  registers_.push_back(value);
  return registers_.size() - 1;
}

int Machine::define(const Ints& code, Ints results) {
  const auto require = [](bool is_valid) {
    if (!is_valid) throw std::invalid_argument("the routine is malformed");
  };
  const auto is_register = [&](int number) { return size_t(number) < registers_.size(); };
  require(code.size() % 5 == 0 && std::ranges::all_of(results, is_register));
  Routine routine{{}, std::move(results)};
  for (auto at = code.begin(); at != code.end(); at += 5) {
    require(unsigned(at[0]) <= unsigned(Operation::kAsk) && at[1] >= variables_);
    require(std::all_of(at + 1, at + 5, is_register));
    routine.code.push_back({Operation(at[0]), at[1], at[2], at[3], at[4]});
  }
  routines_.push_back(std::move(routine));
  return routines_.size() - 1;
}

bool Machine::run(int routine, int64_t& work) {
  int64_t* const registers = registers_.data();
  work += 2 + 2 * routines_[routine].code.size();
  for (const auto& [operation, result, first, second, third] : routines_[routine].code) {
    const int64_t x = registers[first], y = registers[second];
    int64_t& value = registers[result];
    // A partial sum or product may wrap around, and the whole is still right.
    switch (operation) {
      case Operation::kAdd:
        value = Word(x) + Word(y);
        break;
      case Operation::kMultiply:
        value = Word(x) * Word(y);
        break;
      case Operation::kDivide:
        value = y > 0 ? x / y - (x % y < 0) : 0;
        break;
      case Operation::kModulo:
        value = y > 0 ? x % y + (x % y < 0) * y : 0;
        break;
      case Operation::kLeast:
        value = std::min(x, y);
        break;
      case Operation::kGreatest:
        value = std::max(x, y);
        break;
      case Operation::kLess:
        value = x < y;
        break;
      case Operation::kAtMost:
        value = x <= y;
        break;
      case Operation::kEqual:
        value = x == y;
        break;
      case Operation::kSelect:
        value = x ? y : registers[third];
        break;
      case Operation::kPush:
        arguments_.push_back(x);
        break;
      case Operation::kAsk:
        const std::optional<int64_t> answer = ask();
        if (!answer) return false;
        value = *answer;
        work += 100;
    }
  }
  return true;
}

std::optional<int64_t> Machine::ask() {
  auto known = answers_.find(arguments_);
  if (known == answers_.end()) known = answers_.emplace(arguments_, oracle_(arguments_)).first;
  arguments_.clear();
  return known->second;
}

}  // namespace quaksmt::systems
