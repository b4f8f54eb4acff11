#include "ic3/transition_relation.hpp"

#include <cassert>

namespace quaksmt::ic3 {

Cube TransitionRelation::extend(const Aig& aig, const Extension& extension) {
  assert(extension.latches.size() == extension.nexts.size());
  // The cover is smaller if all roots are known to it at once.
  Ints roots = extension.latches;
  for (const Ints* part : {&extension.nexts, &extension.constraints})
    roots.insert(roots.end(), part->begin(), part->end());
  const Literals encoded = network.encode(aig, roots), initial = network.encode(aig, extension.resets);
  const size_t count = extension.latches.size();
  next_.resize(network.variables(), -1);
  for (size_t at = 0; at < count; ++at) {
    latches.push_back(encoded[at]);
    next_[encoded[at] / 2] = encoded[count + at];
  }
  constraints.insert(constraints.end(), encoded.begin() + 2 * count, encoded.end());
  return initial;
}

Cube TransitionRelation::add_internal_signals(const Cube& initial) {
  const int end = network.variables();
  next_.resize(end, -1);
  std::vector<uint8_t> holds_at_first(2 * end);
  for (const int literal : initial) holds_at_first[literal] = true;
  Cube values;
  for (int variable = 1; variable < end; ++variable) {
    sat::Lut lut = network[variable];
    const auto reads_state = [&](int operand) { return is_state(operand / 2); };
    if (is_state(variable) || lut.is_free || !network.is_in_graph(variable) ||
        !std::ranges::all_of(lut.used_operands(), reads_state))
      continue;
    sat::TruthTable first_rows = 0xFFFF;
    for (int at = 0; at < lut.size; ++at) {
      if (holds_at_first[lut.operands[at]]) first_rows &= sat::kOperandTables[at];
      if (holds_at_first[lut.operands[at] ^ 1]) first_rows &= ~sat::kOperandTables[at];
      lut.operands[at] = next(lut.operands[at]);
    }
    const bool may_be_true = first_rows & lut.table, may_be_false = first_rows & ~lut.table;
    if (may_be_true && may_be_false) continue;
    next_[variable] = network.add(lut);
    values.push_back(2 * variable + may_be_false);
    holds_at_first[values.back()] = true;
  }
  return values;
}

}  // namespace quaksmt::ic3
