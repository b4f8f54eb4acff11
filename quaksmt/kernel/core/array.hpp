// Vectors that may grow as large as a graph.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <vector>

#include "core/checkpoint.hpp"

namespace quaksmt {

constexpr size_t kHugePage = 2 << 20;

// Asks Linux for huge pages under a block, as NumPy does. Elsewhere it does nothing.
void advise_huge_pages(void* block, size_t bytes);

// Without huge pages, a walk over a large graph spends a third of its time on translating addresses.
template <class Item>
struct HugePageAllocator {
  using value_type = Item;

  HugePageAllocator() = default;
  template <class Other>
  HugePageAllocator(const HugePageAllocator<Other>&) {}

  Item* allocate(size_t count) {
    Item* block = std::allocator<Item>().allocate(count);
    if (count * sizeof(Item) >= kHugePage) advise_huge_pages(block, count * sizeof(Item));
    return block;
  }
  void deallocate(Item* block, size_t count) { std::allocator<Item>().deallocate(block, count); }
  bool operator==(const HugePageAllocator&) const = default;
};

template <class Item>
using Array = std::vector<Item, HugePageAllocator<Item>>;
using Ints = Array<int>;

// `resize`, under the limits.
template <class Item>
void grow(Array<Item>& items, size_t size) {
  constexpr size_t kBlock = 1 << 16;
  items.reserve(size);
  while (items.size() < size) {
    const size_t more = std::min(kBlock, size - items.size());
    checkpoint(10 * more);
    items.resize(items.size() + more);
  }
}

}  // namespace quaksmt
