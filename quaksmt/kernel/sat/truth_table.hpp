// Boolean functions of up to four operands, and their irredundant sums of products.
#pragma once

#include <array>
#include <bit>
#include <cstdint>

namespace quaksmt::sat {

constexpr int kMostOperands = 4;

// Bit m is the function's value where operand i has the value of bit i of m.
using TruthTable = uint16_t;
constexpr std::array<TruthTable, kMostOperands> kOperandTables = {0xAAAA, 0xCCCC, 0xF0F0, 0xFF00};

// The same function, with the operands `first` and `first + 1` exchanged.
inline TruthTable with_neighbours_swapped(TruthTable table, int first) {
  const int distance = 1 << first;
  const TruthTable rising = kOperandTables[first] & ~kOperandTables[first + 1], falling = rising << distance;
  return (table & ~(rising | falling)) | (table & rising) << distance | (table & falling) >> distance;
}

// A disjunction of products, none of which can be left out or shortened (Minato and Morreale).
class Cover {
 public:
  static Cover of(TruthTable table);

  int products() const { return (std::bit_width(bytes_) + 7) / 8; }
  // Whether a product is true only where that operand has that value.
  bool requires_value(int product, int operand, bool value) const {
    return !(bytes_ >> (8 * product + 2 * operand + !value) & 1);
  }

 private:
  explicit Cover(uint64_t bytes) : bytes_(bytes) {}

  uint64_t bytes_;  // one for each product, with a bit for each value that it allows an operand
};

// How many clauses define a variable as this function.
inline int clause_count(TruthTable table) {
  return Cover::of(table).products() + Cover::of(~table).products();
}

}  // namespace quaksmt::sat
