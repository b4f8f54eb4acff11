// The steps of systems with variables and actions: guarded commands as in PRISM, and listed transitions.
#pragma once

#include "systems/machine.hpp"
#include "systems/stepper.hpp"

namespace quaksmt::systems {

// A state without a step repeats, with this action.
constexpr int kDeadlock = 1;

constexpr int kNoRoutine = -1;  // stands for true, or for no results

// What a question makes of the steps with one action. Each field is a routine.
struct Observer {
  int is_allowed;  // by the assumptions
  int terms;       // an observation is the number of this routine, followed by its results
  int registers;   // the next values of the monitors' registers
};

// The variables of a state are the system's own, then the registers, and last the `guesses`: bits that each
// step sets in every possible way.
struct Monitoring {
  std::vector<Observer> observers;  // by action
  int guesses;
};

class ActionStepper : public Stepper {
 public:
  // Throws a std::logic_error if a number is out of range. So do the constructors below.
  ActionStepper(const std::vector<Range>& ranges, Machine machine, Monitoring monitoring);
  Expansion expand(const Word* state, Steps& steps) final;

 protected:
  // These two return false at a fault.
  virtual bool list(const Word* state, Steps& steps) = 0;
  // Makes steps of the latest `count` targets, or drops them if the assumptions forbid their action here.
  bool finish(int action, int count, Steps& steps);
  void require_action(int action) const { observers_.at(action); }

  Machine machine_;

 private:
  bool update_registers(int routine, int count, Steps& steps);
  void guess(int variable, int count, Steps& steps) const;

  const std::vector<Observer> observers_;
  const int first_guess_;
  std::vector<Word> row_;
  int observer_, observation_;  // the latest, in this state
  bool has_step_;               // in this state, whatever the assumptions say of it
};

struct Branch {
  int is_possible, values;  // routines
  Ints variables;           // one for each result of `values`
};

struct Command {
  std::vector<IntPair> tests;  // a variable, and a routine that depends on that alone and cannot fail
  int guard;                   // the rest of it
  std::vector<Branch> branches;
};

// A step takes, from each party, one enabled command and one of its possible branches.
struct Rule {
  int action;
  std::vector<std::vector<Command>> parties;
};

// Most guards are mainly tests of one variable each. For each value of a variable, a row of bits says which
// commands pass their tests of it, so a few ANDs rule out nearly all commands at once.
class Commands final : public ActionStepper {
 public:
  static constexpr int64_t kWidestTested = 4096;

  Commands(const std::vector<Range>& ranges, Machine machine, Monitoring monitoring, std::vector<Rule> rules);

 private:
  struct Placed {
    const Command* command;
    int rule, party;
  };
  struct Filter {
    int variable;
    std::vector<Word> rows;
  };

  void validate(const Command& command) const;
  void add_test(int command, IntPair test, Ints& filter_of);
  bool list(const Word* state, Steps& steps) override;
  bool find_enabled(Steps& steps);
  bool add_effects(const Command& command, Steps& steps);
  bool combine(const Word* state, int action, Steps& steps);

  const std::vector<Rule> rules_;
  std::vector<Placed> commands_;  // by rule and party
  std::vector<Filter> filters_;
  std::vector<Word> all_, candidates_;
  Ints enabled_;
  // An effect is a mask of the bits that it writes, and then their values. Those of a party lie together.
  std::vector<Word> effects_;
  Ints first_effect_, chosen_;
};

// Its first variable is the number of the state.
class Transitions final : public ActionStepper {
 public:
  Transitions(const std::vector<Range>& ranges, Machine machine, Monitoring monitoring, const Ints& sources,
              const Ints& actions, const Ints& targets);

 private:
  struct Transition {
    int source, action, target;
  };
  bool list(const Word* state, Steps& steps) override;

  Array<Transition> transitions_;  // by source
};

}  // namespace quaksmt::systems
