// The Büchi automaton of the words on which calls meet thresholds, without guessing their exact values.
//
// Each open call is an obligation: a set of runs of its child, one of which must stop with its counter at the
// goal. A run that has got to the counter's top only has to stop, and moves to its twin. An obligation is
// dropped if another implies it: of two calls of a deterministic child in one state, only the needier stays.
//
// An obligation that is being drained is never dropped for a younger one. Else an endless relay of ever
// needier calls would keep the draining from ending, although each of them stops.
#pragma once

#include "nested/exploration.hpp"

namespace quaksmt::nested {

// Which calls must meet a demand. The others only have to stop.
enum class Owing { kAll, kOne, kAlmostAll, kInfinitelyMany };

// To reach the goal of a counter from `start`. At its top, that is only to stop.
struct Demand {
  int counter;
  Sum start;
};

class Obligations : public LazyBuchi {
 public:
  // A call that owes chooses one of the `demands`, whose place is the weight of the move. Meeting a counter
  // must imply meeting those before it. If there is a `forbidden` demand, no run of such a call may meet it.
  Obligations(const Nest& nest, Owing owing, std::vector<Counter> counters, std::vector<Demand> demands,
              std::optional<Demand> forbidden, bool keeps_letters);

 private:
  struct Run {
    int node;
    Sum count;
    auto operator<=>(const Run&) const = default;
  };
  struct Obligation {
    int counter;
    std::vector<Run> runs;  // sorted, one for each node
    bool operator==(const Obligation&) const = default;
    friend uint64_t hash_of(const Obligation& obligation) {
      uint64_t hash = mix(0, obligation.counter);
      for (const auto& run : obligation.runs) hash = mix(mix(hash, run.node), run.count);
      return hash;
    }
  };
  // The open calls, as numbers of obligations. `forbidden` holds the runs that must not meet their goal.
  struct Open {
    Ints draining, younger;
    int forbidden;
  };
  // What becomes of an obligation, if not another one.
  static constexpr int kMet = -1, kFailed = -2;

  void restrict_steps();
  void expand(const State& state) override;
  bool advance(const State& state, int step, Open& open);
  void add_owing_call(Stage stage, int step, Open open);
  void finish(Stage stage, int step, bool counts, int call, Sum weight, Open open);

  int after(int obligation, int step);
  int called(int step, Demand demand);
  bool follow(int counter, const Run& run, int step, Obligation& next) const;
  int numbered(Obligation& obligation);
  int united(int first, int second);
  bool implies(int stronger, int weaker) const;
  void insert(int obligation, Ints& into) const;

  const Nest& nest_;
  const Owing owing_;
  const std::vector<Counter> counters_;
  const std::vector<Demand> demands_;
  const std::optional<Demand> forbidden_;
  const Needs stopping_;
  StepSet allowed_;           // the steps that a run can take once calls begin to owe
  std::vector<Needs> needs_;  // by counter, along those steps
  Numbering<Obligation> obligations_;
  Ints distance_;  // by obligation
  Obligation scratch_;
};

}  // namespace quaksmt::nested
