// Guards as truth tables. Where letters are few, joining and comparing these beats any decision diagram.
#pragma once

#include <optional>

#include "core/graph.hpp"
#include "labels/bdd.hpp"

namespace quaksmt {

// A bit for each letter, in words of 64. Of a guard only the words that are not 0 are kept.
class TruthTables {
 public:
  struct Word {
    uint64_t bits;
    int index;
  };
  using Table = std::vector<uint64_t>;

  // Are there few enough letters? They are the `labels`, unless those are nodes of a `diagram`.
  static bool suit(const std::optional<Bdd>& diagram, int labels);
  TruthTables(const std::optional<Bdd>& diagram, int labels);

  Table empty() const { return Table(words_); }
  void add(Table& table, int guard) const {
    for (const auto [bits, index] : (*this)[guard]) table[index] |= bits;
  }
  bool covers(const Table& table, int guard) const {
    for (const auto [bits, index] : (*this)[guard])
      if (bits & ~table[index]) return false;
    return true;
  }

 private:
  std::span<const Word> operator[](int guard) const {
    return {kept_.data() + first_[guard], kept_.data() + first_[guard + 1]};
  }
  void keep(const Table& table);

  int words_;
  Array<Word> kept_;
  Ints first_{0};  // by guard: its first place in `kept_`
};

}  // namespace quaksmt
