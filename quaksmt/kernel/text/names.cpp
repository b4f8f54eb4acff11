#include "text/names.hpp"

#include <bit>
#include <cassert>
#include <functional>
#include <utility>

namespace quaksmt {
namespace {

constexpr uint64_t kHashed = uint64_t{1} << 63;

// Up to seven bytes and their count, which identify the name; or else a hash, marked as one.
uint64_t key_of(std::string_view name) {
  if (name.size() > 7) return std::hash<std::string_view>()(name) | kHashed;
  uint64_t key = name.size();
  for (const unsigned char byte : name) key = key << 8 | byte;
  return key;
}

}  // namespace

int Names::number(std::string_view name) {
  if (2 * names_.size() >= slots_.size()) grow();
  const uint64_t key = key_of(name);
  size_t at = home(key);
  for (; slots_[at].number >= 0; at = (at + 1) & (slots_.size() - 1))
    if (slots_[at].key == key && (key < kHashed || names_[slots_[at].number] == name))
      return slots_[at].number;
  assert(names_.size() < slots_.size());
  slots_[at] = {key, size()};
  names_.push_back(name);
  return slots_[at].number;
}

// Fibonacci hashing. It takes the top bits, so growing fills the new table from left to right.
size_t Names::home(uint64_t key) const {
  return (key ^ key >> 29) * 0x9e3779b97f4a7c15 >> (64 - std::countr_zero(slots_.size()));
}

void Names::grow() {
  const std::vector<Slot> old = std::exchange(slots_, std::vector<Slot>(2 * slots_.size()));
  for (const Slot& slot : old) {
    if (slot.number < 0) continue;
    size_t at = home(slot.key);
    while (slots_[at].number >= 0) at = (at + 1) & (slots_.size() - 1);
    slots_[at] = slot;
  }
}

}  // namespace quaksmt
