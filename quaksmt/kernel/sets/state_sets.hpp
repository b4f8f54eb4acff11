// Sets of states, each stored once and known by a number.
//
// A set is its non-empty 64-state blocks in order. So it works a word at a time when it is dense, and stays
// small when it holds three states of a million. Equal sets have equal numbers.
#pragma once

#include "core/graph.hpp"
#include "core/id_table.hpp"
#include "core/job.hpp"
#include "sets/signature.hpp"

namespace quaksmt {

using SetId = int;
constexpr SetId kEmpty = 0;

class StateSets {
 public:
  StateSets(int states, Meter& meter);

  // A set is made by gathering its states, in any order, and then taking it.
  void gather(int state) {
    uint64_t& word = gathered_[state / 64];
    if (word == 0) touched_.push_back(state / 64);
    word |= uint64_t{1} << state % 64;
  }
  SetId take();

  SetId single(int state);
  SetId where(const std::vector<bool>& member);
  SetId unite(SetId a, SetId b);
  SetId intersect(SetId a, SetId b);
  SetId subtract(SetId a, SetId b);

  bool subset(SetId a, SetId b) const;
  bool meet(SetId a, SetId b) const;
  int size(SetId set) const { return entries_[set].size; }
  const Signature& signature(SetId set) const { return entries_[set].signature; }
  int count() const { return entries_.size(); }

  // `visit` may gather, but must not make a set.
  void for_each(SetId set, const auto& visit) const {
    for (const Block& block : blocks(set))
      for (uint64_t bits = block.bits; bits != 0; bits &= bits - 1)
        visit(block.index * 64 + std::countr_zero(bits));
  }

 private:
  struct Block {
    uint64_t bits;
    int index;
    bool operator==(const Block&) const = default;
  };
  struct Entry {
    Signature signature;
    size_t first;
    int blocks, size;
  };

  std::span<const Block> blocks(SetId set) const {
    return {blocks_.data() + entries_[set].first, size_t(entries_[set].blocks)};
  }
  bool all_blocks(SetId a, SetId b, const auto& test) const;
  SetId masked(SetId a, SetId b, uint64_t flip);
  SetId take_draft();

  Meter& meter_;
  const bool signatures_are_exact_;
  std::vector<Block> blocks_, draft_;
  std::vector<Entry> entries_;
  IdTable ids_;
  std::vector<uint64_t> gathered_;
  Ints touched_;
};

}  // namespace quaksmt
