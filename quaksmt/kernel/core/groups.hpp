// Items grouped by a small key, with a counting sort.
#pragma once

#include <algorithm>
#include <numeric>
#include <span>

#include "core/array.hpp"

namespace quaksmt {

template <class Item>
class Groups {
 public:
  // `list` is called twice, and passes each key and item to its argument. A group keeps their order.
  Groups(int keys, const auto& list) : first_(size_t(keys) + 2, 0) {
    list([&](int key, const Item&) { ++first_[key + 2]; });
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    grow(items_, first_.back());
    list([&](int key, const Item& item) { items_[first_[key + 1]++] = item; });
  }

  std::span<Item> operator[](int key) {
    return {items_.data() + first_[key], items_.data() + first_[key + 1]};
  }
  std::span<const Item> operator[](int key) const {
    return {items_.data() + first_[key], items_.data() + first_[key + 1]};
  }
  // All items, group after group.
  Array<Item> in_order() && { return std::move(items_); }

  void prefetch(int key) const { __builtin_prefetch(&first_[key]); }
  // Where the items are places in `things`: asks early for those of the groups that a walk will come to.
  // `upcoming(n)` is the group of n steps from now. Each stage uses what the one before has fetched.
  [[gnu::always_inline]] void prefetch(const auto& things, const auto& upcoming) const {
    prefetch(upcoming(12));
    __builtin_prefetch((*this)[upcoming(8)].data());
    if (const auto soon = (*this)[upcoming(4)]; !soon.empty()) {
      __builtin_prefetch(&things[soon.front()]);
      __builtin_prefetch(&things[soon.back()]);
    }
  }

 private:
  Ints first_;
  Array<Item> items_;
};

// The numbers below `count`, each in the group `key_of(number)`.
Groups<int> grouped(int count, int keys, const auto& key_of) {
  return {keys, [&](const auto& add) {
            for (int number = 0; number < count; ++number) add(key_of(number), number);
          }};
}

// The item `steps` after place `at`, or the last one. Walks over large graphs prefetch what it will need.
const auto& ahead(const auto& items, size_t at, size_t steps) {
  return items[std::min<size_t>(at + steps, items.size() - 1)];
}

}  // namespace quaksmt
