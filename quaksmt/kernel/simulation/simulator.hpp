// 64 random paths of a circuit at once, each of which meets the constraint.
//
// Random inputs seldom meet a constraint, so they are repaired by justification, as in test generation. A
// signal is *open* in a lane if the state alone does not decide it. To make an open gate true, both operands
// are made true; to make it false, one open operand is made false. This goes down to the inputs in all lanes
// in one pass. Two demands on one input may conflict, so the result is simulated and repaired again. A lane
// that still fails stays in its state for this step.
//
// Some lanes pick that operand by fixed priorities. Where the inputs select a command, such a lane is a
// scheduler that favours some commands over others.
#pragma once

#include "circuits/sequential.hpp"
#include "simulation/stimuli.hpp"

namespace quaksmt::simulation {

// A literal that should be true in some lanes, if the inputs can make it so.
struct Wish {
  int literal;
  Lanes lanes;
};

class Simulator {
 public:
  // Only the literals that are `steerable` may be wished for. The circuit must outlive the simulator.
  Simulator(const SequentialNetlist& circuit, std::span<const int> steerable);

  // Puts every lane in a random initial state, and gives it new habits.
  void restart();
  void set_state(const std::vector<bool>& state, Lanes lanes);
  void imitate(const std::vector<bool>& inputs, Lanes lanes) { stimuli_.imitate(inputs, lanes, random_); }

  // Both evaluate a step from the current states, and return the lanes in which it meets the constraint.
  Lanes try_random_step(std::span<const Wish> wishes = {});
  Lanes try_step(const std::vector<bool>& inputs);
  // Moves `lanes` on to the state after the step that was tried.
  void advance(Lanes lanes);

  std::span<const Lanes> values() const { return values_; }  // by node
  Lanes value(int literal) const { return Netlist::value(values_, literal); }
  std::span<const Lanes> state() const { return values().subspan(1, circuit_.latches()); }
  std::span<const Lanes> variables() const { return values().subspan(1, circuit_.variables().size()); }
  // The lanes in which the latches without a reset may still be changed.
  Lanes unstarted() const { return unstarted_; }
  // In nominal nanoseconds, since the simulator was made.
  int64_t work() const { return work_; }

 private:
  std::span<Lanes> inputs() { return std::span(values_).subspan(circuit_.input_node(0), circuit_.inputs()); }
  void find_open_signals();
  void demand(int literal, Lanes lanes) { demands_[literal] |= lanes & is_open_[literal / 2]; }
  void justify(Lanes by_priority);
  void simulate(const Ints& gates);

  const SequentialNetlist& circuit_;
  Random random_;
  Stimuli stimuli_;
  Ints steered_gates_;  // those that can be open, in the cone of the constraint or of a steerable literal
  Ints other_gates_;    // those that can be open, outside that cone
  std::vector<Lanes> values_, is_open_, prefers_left_;  // by node
  std::vector<Lanes> demands_;                          // by literal
  std::vector<Lanes> next_state_;
  Lanes unstarted_ = 0, has_priorities_ = 0;
  int64_t work_ = 0;
};

}  // namespace quaksmt::simulation
