// Work on sorted sequences. Clang 14 cannot compile the algorithms of std::ranges that return a subrange.
#pragma once

#include <algorithm>
#include <functional>
#include <span>
#include <vector>

namespace quaksmt {

// Those of `items`, which are sorted by `key_of`, that have this key.
template <class KeyOf>
std::span<const int> with_key(std::span<const int> items, int key, KeyOf key_of) {
  const auto first = std::ranges::lower_bound(items, key, {}, key_of);
  return {first, std::ranges::upper_bound(first, items.end(), key, {}, key_of)};
}

// Keeps the first of each run of items with one key, from the place `first` on.
template <class Item, class Allocator, class KeyOf = std::identity>
void drop_repeats(std::vector<Item, Allocator>& items, KeyOf key_of = {}, size_t first = 0) {
  const auto are_alike = [&](const Item& one, const Item& other) { return key_of(one) == key_of(other); };
  items.erase(std::unique(items.begin() + first, items.end(), are_alike), items.end());
}

}  // namespace quaksmt
