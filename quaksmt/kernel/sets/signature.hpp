// A set folded into 256 bits. If one set lies within another, so does its signature: most subset tests are
// refused by one vector instruction, and for sets of the first 256 states the signature is the set.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <span>

namespace quaksmt {

struct Signature {
  static constexpr int kWords = 4;
  std::array<uint64_t, kWords> words = {};

  bool within(const Signature& other) const {
    uint64_t outside = 0;
    for (int i = 0; i < kWords; ++i) outside |= words[i] & ~other.words[i];
    return outside == 0;
  }

  // Folds in another set of a tuple. Each `place` in the tuple scatters its bits differently.
  Signature& add(const Signature& part, unsigned place) {
    for (int i = 0; i < kWords; ++i)
      words[(i + place) % kWords] |= std::rotl(part.words[i], place / kWords * 7 % 64);
    return *this;
  }

  Signature operator~() const { return {{~words[0], ~words[1], ~words[2], ~words[3]}}; }
};

// The first position from `from` on whose signature is within, or around, `probe`; else `all.size()`.
size_t next_within(std::span<const Signature> all, size_t from, const Signature& probe);
size_t next_around(std::span<const Signature> all, size_t from, const Signature& probe);

}  // namespace quaksmt
