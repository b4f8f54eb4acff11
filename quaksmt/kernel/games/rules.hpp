// How Duplicator's lead over Spoiler, the *gap*, changes with each pair of weights.
//
// Gaps are integers, and every rounding or cap works against Duplicator, so whatever she wins is a proof.
// `Number` is any exact integer type with +, -, *, < and `floor_divided`.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace quaksmt {

// The divisor is positive.
inline int64_t floor_divided(int64_t dividend, int64_t divisor) {
  return dividend / divisor - (dividend % divisor < 0);
}

template <class Number>
Number ceiling_divided(const Number& dividend, const Number& divisor) {
  return floor_divided(dividend + divisor - Number(1), divisor);
}

// After some steps the two sums differ by at least the gap times the product of their discounts, each a
// fraction p/q. So Duplicator's sum is no smaller if the gap stays bounded from below. For p = 1 nothing is
// rounded.
template <class N>
class DiscountedRules {
 public:
  using Number = N;
  static constexpr bool kForgetsPrefixes = false;

  // `p` and `q` are by label.
  DiscountedRules(std::vector<Number> p, std::vector<Number> q, const Number& greatest_gain)
      : p_(std::move(p)), q_(std::move(q)), least_(0) {
    for (size_t label = 0; label < p_.size(); ++label) {
      const Number own = ceiling_divided(Number(0) - greatest_gain * q_[label], q_[label] - p_[label]);
      if (label == 0 || own < least_) least_ = own;
    }
  }

  Number start() const { return Number(0); }
  // A smaller gap can never be made up.
  const Number& least() const { return least_; }
  Number after(const Number& gap, const Number& gain, int label) const {
    return floor_divided((gap + gain) * q_[label], p_[label]);
  }
  // The least gap that is at least `need` after `gain`.
  Number before(const Number& need, const Number& gain, int label) const {
    return ceiling_divided(need * p_[label], q_[label]) - gain;
  }
  // The higher the better; from 0 on, Duplicator wins.
  Number margin(const Number& gap, const Number& need) const { return gap - need; }

 private:
  std::vector<Number> p_, q_;
  Number least_;
};

// The gap is a credit of at most `cap`. While it stays at 0 or above, Duplicator's sum is never more than
// `cap` behind. The running means then differ by at most cap/n, at every n, which settles both their limits
// inferior and their limits superior. A credit of -1 is spent for good; a need of cap + 1 cannot be met.
template <class N>
class MeanRules {
 public:
  using Number = N;
  static constexpr bool kForgetsPrefixes = true;

  // The cap is `reserve` times the most that Duplicator can lose in one step.
  MeanRules(const Number& greatest_loss, int reserve)
      : cap_(std::max(greatest_loss, Number(0)) * Number(reserve)),
        too_much_(cap_ + Number(1)),
        patience_(16 + kPushesToCap * int64_t(reserve)) {}

  const Number& start() const { return cap_; }
  const Number& least() const { return zero_; }
  Number after(const Number& gap, const Number& gain, int) const {
    return gap < zero_ ? spent_ : Number(std::clamp(gap + gain, spent_, cap_));
  }
  Number before(const Number& need, const Number& gain, int) const {
    return cap_ < need ? too_much_ : Number(std::clamp(need - gain, zero_, too_much_));
  }
  // What was lost on the way to a winning position does not count in the limit.
  Number margin(const Number& gap, const Number& need) const { return cap_ < need ? gap - too_much_ : zero_; }

  // A cycle that loses 1 among weights of 10^30 would take for ever to raise a need to the cap. So a need
  // that still creeps up after this many sweeps is pushed. A need that is too high only wastes some credit.
  int64_t patience() const { return patience_; }
  Number pushed(const Number& need) const {
    return std::min(need + ceiling_divided(cap_, Number(kPushesToCap)), too_much_);
  }

 private:
  static constexpr int kPushesToCap = 8;

  Number cap_, too_much_, zero_{0}, spent_{-1};
  int64_t patience_;
};

}  // namespace quaksmt
