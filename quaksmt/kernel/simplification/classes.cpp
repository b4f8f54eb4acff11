#include "simplification/classes.hpp"

#include "core/checkpoint.hpp"

namespace quaksmt::simplification {
namespace {

// The nodes of one class that differ from its first node in the same lanes form a new class.
struct Split {
  int old_first;
  Lanes difference;
  bool operator==(const Split&) const = default;
};

uint64_t hash_of(const Split& split) { return mix(mix(0, split.old_first), split.difference); }

}  // namespace

SignalClasses::SignalClasses(std::span<const Lanes> values, int lane) {
  for (int node = 0; node < values.size(); ++node) {
    representative_.push_back(values[node] >> lane & 1);
    if (node > 0) merged_.push_back(node);
  }
}

bool SignalClasses::refine(std::span<const Lanes> values, Lanes lanes) {
  checkpoint(3 * merged_.size());
  Numbering<Split> splits;
  Ints firsts;  // by split: the literal that takes the place of the old first node
  for (const int node : merged_) {
    const int old = representative_[node];
    const Lanes difference = (values[node] ^ Netlist::value(values, old)) & lanes;
    if (difference == 0) continue;
    const auto [split, is_new] = splits.add({old / 2, difference});
    if (is_new) firsts.push_back(2 * node + (old & 1));
    representative_[node] = firsts[split] ^ (old & 1);
  }
  if (firsts.empty()) return false;
  std::erase_if(merged_, [&](int node) { return !is_merged(node); });
  return true;
}

void SignalClasses::isolate(int node) {
  representative_[node] = 2 * node;
  std::erase(merged_, node);
}

}  // namespace quaksmt::simplification
