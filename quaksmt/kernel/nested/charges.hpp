// A Büchi automaton whose cycles weigh what their calls return, for means (Chatterjee, Henzinger and Otop,
// "Nested weighted limit-average automata of bounded width", MFCS 2016).
//
// Nothing is guessed: a sum is charged weight by weight, and any other value when its call stops. Calls in
// the same state with the same memory have the same best future, so they move as one group, which is counted.
// A count stops at a limit. Until then a cycle's weight is exactly the total of the calls that it makes.
#pragma once

#include "nested/exploration.hpp"

namespace quaksmt::nested {

enum class Inner { kSum, kMin, kMax, kBoundedSum };

class Charges : public LazyBuchi {
 public:
  // `bound` is that of kBoundedSum. Moves on which a group is above `crowd` are flagged, and undercharged.
  Charges(const Nest& nest, Inner inner, Sums weights, Sum bound, int crowd);

 private:
  struct Group {
    int node, memory;  // a number in `memories_`
    int size;
    bool is_draining;
    auto operator<=>(const Group&) const = default;
  };
  // One way for a group to read a step. If it stops there, `next` is empty.
  struct Choice {
    std::optional<Group> next;
    Sum charge;
    bool is_open_ended;
  };
  struct Memory {
    Sum value;
    bool operator==(const Memory&) const = default;
    friend uint64_t hash_of(const Memory& memory) { return mix(0, memory.value); }
  };
  static constexpr int kNothingRead = -1;

  void expand(const State& state) override;
  std::vector<Choice> choices(const Group& group, int step);
  Sum remembered(int memory, Sum weight) const;
  void finish(Stage stage, int step, const std::vector<std::vector<Choice>>& choices, const Ints& chosen);

  const Nest& nest_;
  const Inner inner_;
  const Sums weights_;
  const Sum bound_;
  const int crowd_;
  const Needs stopping_;
  std::optional<Gains> gains_;  // if the sums are of weights that are not negative
  Numbering<Memory> memories_;
};

}  // namespace quaksmt::nested
