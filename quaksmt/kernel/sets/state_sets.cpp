#include "sets/state_sets.hpp"

#include <algorithm>
#include <cassert>

namespace quaksmt {

StateSets::StateSets(int states, Meter& meter)
    : meter_(meter), signatures_are_exact_(states <= 64 * Signature::kWords), gathered_(states / 64 + 1) {
  take_draft();  // kEmpty
}

SetId StateSets::take() {
  if (touched_.empty()) return kEmpty;
  std::ranges::sort(touched_);
  for (int index : touched_) draft_.push_back({std::exchange(gathered_[index], 0), index});
  touched_.clear();
  return take_draft();
}

SetId StateSets::take_draft() {
  assert(std::ranges::is_sorted(draft_, {}, &Block::index));
  uint64_t hash = 0;
  for (const Block& block : draft_) hash = mix(mix(hash, block.bits), block.index);
  const SetId set =
      ids_.find_or_add(hash, [&](SetId old) { return std::ranges::equal(blocks(old), draft_); }, count());
  meter_.spend(40 + 8 * draft_.size());
  if (set == count()) {
    Entry entry{{}, blocks_.size(), int(draft_.size()), 0};
    for (const Block& block : draft_) {
      entry.size += std::popcount(block.bits);
      entry.signature.words[block.index % Signature::kWords] |=
          std::rotl(block.bits, block.index / Signature::kWords * 11 % 64);
    }
    entries_.push_back(entry);
    blocks_.insert(blocks_.end(), draft_.begin(), draft_.end());
    meter_.spend(100 + 15 * draft_.size());
  }
  draft_.clear();
  return set;
}

SetId StateSets::single(int state) {
  gather(state);
  return take();
}

SetId StateSets::where(const std::vector<bool>& member) {
  for (size_t state = 0; state < member.size(); ++state)
    if (member[state]) gather(state);
  return take();
}

SetId StateSets::unite(SetId a, SetId b) {
  if (a == kEmpty || a == b) return b;
  if (b == kEmpty) return a;
  for (SetId part : {a, b}) {
    for (const Block& block : blocks(part)) {
      if (gathered_[block.index] == 0) touched_.push_back(block.index);
      gathered_[block.index] |= block.bits;
    }
  }
  return take();
}

// Does `test` hold of each block of `a` with the bits of `b` at the same place?
bool StateSets::all_blocks(SetId a, SetId b, const auto& test) const {
  const auto others = blocks(b);
  auto other = others.begin();
  meter_.spend(10 + entries_[a].blocks + others.size() / 2);
  for (const Block& block : blocks(a)) {
    while (other != others.end() && other->index < block.index) ++other;
    if (!test(block, other != others.end() && other->index == block.index ? other->bits : 0)) return false;
  }
  return true;
}

SetId StateSets::masked(SetId a, SetId b, uint64_t flip) {
  bool unchanged = true;
  all_blocks(a, b, [&](const Block& block, uint64_t other) {
    const uint64_t bits = block.bits & (other ^ flip);
    unchanged &= bits == block.bits;
    if (bits != 0) draft_.push_back({bits, block.index});
    return true;
  });
  if (draft_.empty()) return kEmpty;
  if (!unchanged) return take_draft();
  draft_.clear();
  return a;
}

SetId StateSets::intersect(SetId a, SetId b) { return a == kEmpty || b == kEmpty ? kEmpty : masked(a, b, 0); }

SetId StateSets::subtract(SetId a, SetId b) {
  return a == kEmpty || b == kEmpty ? a : masked(a, b, ~uint64_t{0});
}

bool StateSets::subset(SetId a, SetId b) const {
  if (a == b || a == kEmpty) return true;
  if (!signature(a).within(signature(b))) return false;
  return signatures_are_exact_ ||
         all_blocks(a, b, [](const Block& block, uint64_t other) { return (block.bits & ~other) == 0; });
}

bool StateSets::meet(SetId a, SetId b) const {
  return a != kEmpty && b != kEmpty &&
         !all_blocks(a, b, [](const Block& block, uint64_t other) { return (block.bits & other) == 0; });
}

}  // namespace quaksmt
