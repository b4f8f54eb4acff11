// The minimal elements among those seen so far.
#pragma once

#include <cassert>

#include "core/job.hpp"
#include "sets/signature.hpp"

namespace quaksmt {

// Holds numbers that stand for the caller's elements. Their signatures lie side by side, so that a query
// scans them quickly and asks the caller's exact test only about the few that pass.
class Antichain {
 public:
  const Ints& members() const { return members_; }

  // Is some member at most the element with this signature?
  bool covers(const Signature& signature, const auto& is_below, Meter& meter) const {
    size_t at = next_within(signatures_, 0, signature);
    for (; at < members_.size() && !is_below(members_[at]); at = next_within(signatures_, at + 1, signature))
      meter.spend(kExactTest);
    meter.spend(15 + at);
    return at < members_.size();
  }

  // Adds an element that is not covered, and drops the members for which `is_above` holds.
  void add(int member, const Signature& signature, const auto& is_above, Meter& meter) {
    meter.spend(50 + members_.size());
    for (size_t at = 0; (at = next_around(signatures_, at, signature)) < members_.size();) {
      meter.spend(kExactTest);
      if (!is_above(members_[at])) {
        ++at;
        continue;
      }
      members_[at] = members_.back();
      signatures_[at] = signatures_.back();
      members_.pop_back();
      signatures_.pop_back();
    }
    assert(members_.size() == signatures_.size());
    members_.push_back(member);
    signatures_.push_back(signature);
  }

 private:
  static constexpr int kExactTest = 20;

  Ints members_;
  std::vector<Signature> signatures_;
};

}  // namespace quaksmt
