// Python's numbers, for the kernel's templates. Whoever uses them must hold the GIL.
#pragma once

#include "core/checkpoint.hpp"
#include "python/bindings.hpp"

namespace quaksmt {

// An int or a Fraction of Python's, for where fixed widths could overflow.
struct Unbounded {
  static constexpr int64_t kSteps = 20'000;  // of an operation on numbers that may be very long
  nb::object number;

  explicit Unbounded(nb::object number) : number(std::move(number)) {}
  explicit Unbounded(int64_t small) : number(nb::int_(small)) {}
  Unbounded operator+(const Unbounded& other) const { return Unbounded(number + other.number); }
  Unbounded operator-(const Unbounded& other) const { return Unbounded(number - other.number); }
  Unbounded operator*(const Unbounded& other) const {
    checkpoint(kSteps);
    return Unbounded(number * other.number);
  }
  bool operator<(const Unbounded& other) const {
    checkpoint(kSteps);
    return number < other.number;
  }
};

inline Unbounded floor_divided(const Unbounded& dividend, const Unbounded& divisor) {
  return Unbounded(dividend.number.floor_div(divisor.number));
}

}  // namespace quaksmt
