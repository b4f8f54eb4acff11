// How the values of a system's variables are packed into the words of a state.
#pragma once

#include <bit>
#include <cassert>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <vector>

namespace quaksmt::systems {

using Word = uint64_t;
using Values = std::vector<int64_t>;
using Range = std::pair<int64_t, int64_t>;  // both ends belong to it

class Layout {
 public:
  // No field crosses a word, and each has a bit even if it needs none, so that writing it shows in a mask.
  struct Field {
    int64_t low, high;
    int word, shift;
    Word mask;  // shifted
  };

  // Throws std::invalid_argument if a range is empty or beyond ±2^61.
  explicit Layout(const std::vector<Range>& ranges) {
    constexpr int64_t kLimit = int64_t{1} << 61;
    int used = 0;
    for (const auto& [low, high] : ranges) {
      if (low > high || low < -kLimit || high > kLimit) throw std::invalid_argument("a range is malformed");
      const int width = std::bit_width(Word(high - low) | 1);
      if (used + width > 64) ++words_, used = 0;
      fields_.push_back({low, high, words_ - 1, used, ((Word{1} << width) - 1) << used});
      used += width;
    }
  }

  int words() const { return words_; }
  int variables() const { return fields_.size(); }
  const Field& operator[](int variable) const { return fields_[variable]; }

  void unpack(const Word* state, int64_t* values) const {
    for (const Field& field : fields_)
      *values++ = field.low + ((state[field.word] & field.mask) >> field.shift);
  }
  // The bits of the variable must still be 0.
  void put(int variable, int64_t value, Word* state) const {
    const Field& field = fields_[variable];
    assert(field.low <= value && value <= field.high && !(state[field.word] & field.mask));
    state[field.word] |= Word(value - field.low) << field.shift;
  }
  void replace(int variable, int64_t value, Word* state) const {
    state[fields_[variable].word] &= ~fields_[variable].mask;
    put(variable, value, state);
  }

 private:
  std::vector<Field> fields_;
  int words_ = 1;
};

}  // namespace quaksmt::systems
