#include "sat/truth_table.hpp"

#include <atomic>
#include <cassert>

namespace quaksmt::sat {
namespace {

TruthTable cofactor(TruthTable table, int operand, bool value) {
  const int distance = 1 << operand;
  const TruthTable half = table & (value ? kOperandTables[operand] : ~kOperandTables[operand]);
  return half | (value ? half >> distance : half << distance);
}

// Appends products that cover `lower` and stay within `upper`, and returns what they cover. Each is `product`
// with conditions on the first `operands` operands.
TruthTable append_products(TruthTable lower, TruthTable upper, int operands, uint8_t product,
                           uint64_t& bytes) {
  if (lower == 0) return 0;
  if (upper == 0xFFFF || operands == 0) {
    assert(upper == 0xFFFF && bytes >> 56 == 0);
    bytes = bytes << 8 | product;
    return upper;
  }
  const int last = operands - 1;
  TruthTable covered = 0, left_over = 0;
  for (const bool value : {false, true}) {
    const TruthTable needed = cofactor(lower, last, value);
    const TruthTable own =
        append_products(needed & ~cofactor(upper, last, !value), cofactor(upper, last, value), last,
                        product & ~(1 << (2 * last + !value)), bytes);
    covered |= own & (value ? kOperandTables[last] : ~kOperandTables[last]);
    left_over |= needed & ~own;
  }
  const TruthTable either = cofactor(upper, last, false) & cofactor(upper, last, true);
  return covered | append_products(left_over, either, last, product, bytes);
}

}  // namespace

Cover Cover::of(TruthTable table) {
  // Threads that race for an entry store the same value.
  static std::atomic<uint64_t> known[1 << 16];
  uint64_t bytes = known[table].load(std::memory_order_relaxed);
  if (bytes == 0) {
    append_products(table, table, kMostOperands, 0xFF, bytes);
    known[table].store(bytes, std::memory_order_relaxed);
  }
  return Cover(bytes);
}

}  // namespace quaksmt::sat
