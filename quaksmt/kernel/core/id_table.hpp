// Numbering things by content.
#pragma once

#include <cassert>
#include <cstdint>
#include <utility>

#include "core/array.hpp"

namespace quaksmt {

inline uint64_t mix(uint64_t hash, uint64_t value) {
  hash = (hash ^ value) * 0x9e3779b97f4a7c15;
  return hash ^ (hash >> 32);
}

struct IntPair {
  int first, second;
  bool operator==(const IntPair&) const = default;
};

inline uint64_t hash_of(const IntPair& pair) { return mix(mix(0, pair.first), pair.second); }

// A hash table of ids. The things that they stand for are stored by the caller.
class IdTable {
 public:
  static constexpr int kAbsent = -1;

  // The id with this hash for which `same(id)` holds, or kAbsent.
  int find(uint32_t hash, const auto& same) const { return slots_[probe(hash, same)].id; }

  // Like `find`, but takes `fresh` as the id if there is none.
  int find_or_add(uint32_t hash, const auto& same, int fresh) {
    Slot& slot = slots_[probe(hash, same)];
    if (slot.id != kAbsent) return slot.id;
    slot = {hash, fresh};
    if (++used_ * 2 > slots_.size()) grow();
    return fresh;
  }

  // GCC drops the call of a function that only prefetches, unless it is inlined first.
  [[gnu::always_inline]] void prefetch(uint32_t hash) const {
    __builtin_prefetch(&slots_[hash & (slots_.size() - 1)]);
  }

 private:
  struct Slot {
    uint32_t hash = 0;
    int id = kAbsent;
  };

  size_t probe(uint32_t hash, const auto& same) const {
    const size_t mask = slots_.size() - 1;
    assert((slots_.size() & mask) == 0 && used_ < slots_.size());
    size_t at = hash & mask;
    while (slots_[at].id != kAbsent && !(slots_[at].hash == hash && same(slots_[at].id)))
      at = (at + 1) & mask;
    return at;
  }

  void grow() {
    for (const Slot& slot : std::exchange(slots_, Array<Slot>(2 * slots_.size())))
      if (slot.id != kAbsent) slots_[probe(slot.hash, [](int) { return false; })] = slot;
  }

  Array<Slot> slots_ = Array<Slot>(64);
  size_t used_ = 0;
};

// Numbers values 0, 1, 2… in the order they are first seen. A value has `==`, and a free function `hash_of`.
template <class Value>
class Numbering {
 public:
  // The number of `value`, and whether it is new.
  std::pair<int, bool> add(const Value& value) {
    const int id = table_.find_or_add(hash_of(value), same_as(value), size());
    const bool fresh = id == size();
    if (fresh) values_.push_back(value);
    return {id, fresh};
  }
  int find(const Value& value) const { return table_.find(hash_of(value), same_as(value)); }
  [[gnu::always_inline]] void prefetch(const Value& value) const { table_.prefetch(hash_of(value)); }
  const Value& operator[](int id) const { return values_[id]; }
  int size() const { return values_.size(); }

 private:
  auto same_as(const Value& value) const {
    return [this, &value](int id) { return values_[id] == value; };
  }

  IdTable table_;
  Array<Value> values_;
};

}  // namespace quaksmt
