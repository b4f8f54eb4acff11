// Rows of words, all of one length, numbered in the order in which they are first seen.
#pragma once

#include <algorithm>
#include <new>

#include "core/id_table.hpp"
#include "systems/layout.hpp"

namespace quaksmt::systems {

class Rows {
 public:
  explicit Rows(int width) : width_(width) { assert(width > 0); }

  int width() const { return width_; }
  int size() const { return size_; }
  const Word* operator[](int row) const { return words_.data() + size_t(row) * width_; }

  uint32_t hash(const Word* row) const {
    uint64_t hash = 0;
    for (int word = 0; word < width_; ++word) hash = mix(hash, row[word]);
    return mix(hash, 0);
  }
  [[gnu::always_inline]] void prefetch(uint32_t hash) const { table_.prefetch(hash); }
  bool equals(int known, const Word* row) const {
    return width_ == 1 ? words_[known] == *row : std::equal(row, row + width_, (*this)[known]);
  }

  int add(const Word* row) { return add(row, hash(row)); }
  int add(const Word* row, uint32_t hash) {
    const int number = table_.find_or_add(hash, [&](int known) { return equals(known, row); }, size_);
    if (number < size_) return number;
    if (++size_ == 1 << 30) throw std::bad_alloc();
    words_.insert(words_.end(), row, row + width_);
    return number;
  }

 private:
  int width_, size_ = 0;
  Array<Word> words_;
  IdTable table_;
};

}  // namespace quaksmt::systems
