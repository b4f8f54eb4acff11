#include "sat/lut_network.hpp"

#include <cassert>

#include "sat/mapping.hpp"

namespace quaksmt::sat {

Literals LutNetwork::encode(const Aig& aig, std::span<const int> roots) {
  literal_of_.resize(std::max<size_t>(literal_of_.size(), aig.nodes()), -1);
  for (auto [node, lut] : map_to_luts(aig, roots, literal_of_)) {
    for (int at = 0; at < lut.size; ++at) lut.operands[at] = literal(lut.operands[at]);
    literal_of_[node] = add(lut);
    node_of_.back() = node;
  }
  Literals literals;
  for (const int root : roots) literals.push_back(literal(root));
  return literals;
}

int LutNetwork::add(const Lut& lut) {
  assert(
      std::ranges::all_of(lut.used_operands(), [&](int own) { return own >= 0 && own / 2 < variables(); }));
  node_of_.resize(luts_.size() + 1, -1);
  luts_.push_back(lut);
  return 2 * (variables() - 1);
}

int LutNetwork::conjunction(Literals literals) {
  if (literals.empty()) return kTrue;
  for (size_t next = 0; next + 1 < literals.size();) {
    Lut lut = {.table = 0xFFFF};
    for (; lut.size < kMostOperands && next < literals.size(); ++lut.size) {
      lut.operands[lut.size] = literals[next++];
      lut.table &= kOperandTables[lut.size];
    }
    literals.push_back(add(lut));
  }
  return literals.back();
}

void LutNetwork::simulate(std::vector<uint8_t>& values, int end) const {
  assert(end <= variables() && end <= std::ssize(values));
  for (int variable = 0; variable < end; ++variable) {
    const Lut& lut = luts_[variable];
    if (lut.is_free) continue;
    int row = 0;
    for (int at = 0; at < lut.size; ++at)
      row |= (values[lut.operands[at] / 2] ^ (lut.operands[at] & 1)) << at;
    values[variable] = lut.table >> row & 1;
  }
}

}  // namespace quaksmt::sat
