// Python's numbers, for the kernel's templates. Whoever uses them must hold the GIL.
#pragma once

#include "python/bindings.hpp"

namespace quaksmt {

// An int or a Fraction of Python's, for where fixed widths could overflow.
struct Unbounded {
  nb::object number;

  explicit Unbounded(nb::object number) : number(std::move(number)) {}
  explicit Unbounded(int64_t small) : number(nb::int_(small)) {}
  Unbounded operator+(const Unbounded& other) const { return Unbounded(number + other.number); }
  Unbounded operator-(const Unbounded& other) const { return Unbounded(number - other.number); }
  Unbounded operator*(const Unbounded& other) const { return Unbounded(number * other.number); }
  bool operator<(const Unbounded& other) const {
    heed_signals();
    return number < other.number;
  }
};

inline Unbounded floor_divided(const Unbounded& dividend, const Unbounded& divisor) {
  return Unbounded(dividend.number.floor_div(divisor.number));
}

}  // namespace quaksmt
