// Which variable a solver decides next: one that took part in many recent conflicts (VSIDS).
//
// Most queries of IC3 have few conflicts, and would spend their time on keeping a heap of the unassigned
// variables. So these wait in buckets, by their depth in a heap of all variables that only conflicts change
// (Su et al., CAV 2025). A hard query turns to the exact order.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <vector>

namespace quaksmt::sat {

class DecisionOrder {
 public:
  static constexpr int kNone = -1;

  void resize(int variables);
  void bump(int variable);
  void decay();
  // Forgets the waiting variables, so the caller must push them again.
  void restart(bool is_exact);
  bool is_exact() const { return is_exact_; }

  void push(int variable) {
    if (is_exact_) return waiting_.insert(variable, activity_);
    const int place = ranking_.place_of[variable];
    const int bucket = place == kNone ? kLastBucket : std::bit_width(unsigned(place));
    if (bucket >= bucket_of_[variable]) return;
    buckets_[bucket].push_back(variable);
    bucket_of_[variable] = bucket;
    filled_ |= uint64_t(1) << bucket;
  }

  // May give a variable twice. Gives kNone if none waits.
  int pop() {
    if (is_exact_) return waiting_.pop(activity_);
    if (filled_ == 0) return kNone;
    std::vector<int>& bucket = buckets_[std::countr_zero(filled_)];
    const int variable = bucket.back();
    bucket.pop_back();
    if (bucket.empty()) filled_ &= filled_ - 1;
    bucket_of_[variable] = kNoBucket;
    return variable;
  }

 private:
  static constexpr int kLastBucket = 32, kNoBucket = 33;
  using Activities = std::vector<float>;

  // The most active variable is first.
  struct Heap {
    std::vector<int> variables, place_of;

    void insert(int variable, const Activities& activity);
    void raise(int variable, const Activities& activity);
    int pop(const Activities& activity);
  };

  Activities activity_;
  float increment_ = 1;
  bool is_exact_ = false;
  Heap ranking_, waiting_;
  std::array<std::vector<int>, kNoBucket> buckets_;
  std::vector<uint8_t> bucket_of_;
  uint64_t filled_ = 0;  // a bit for each bucket
};

}  // namespace quaksmt::sat
