// Signals that are equal in every step of every path (van Eijk, IEEE TCAD 2000). See
// encodings/simplification.md.
//
// Random simulation sorts the signals into classes. A solver then tries to prove by induction that all
// classes are right at once. Each counterexample is simulated and splits some, until a whole round finds
// none.
//
// The constraint is assumed of earlier steps only. So an equality also holds in a step that breaks the
// constraint, and the constraint itself may be simplified by it.
#pragma once

#include "simplification/speculation.hpp"
#include "simulation/simulator.hpp"

namespace quaksmt::simplification {

class EqualitySearch {
 public:
  // An equality that takes more `conflicts` to prove is dropped.
  EqualitySearch(SequentialNetlist circuit, int conflicts);
  EqualitySearch(const EqualitySearch&) = delete;

  // Works for about `budget` nominal microseconds, and returns how many it were.
  int64_t advance(int64_t budget);
  bool is_done() const { return stage_ == Stage::kDone; }
  // Literals of the and-inverter graph, and an equal one for each that comes earlier. There are none until
  // the search is done. A gate is left out if a constant operand explains its equality.
  std::pair<Ints, Ints> equalities() const;

 private:
  enum class Stage { kSimulation, kBase, kInduction, kDone };

  void simulate();
  bool refine();
  void begin_round();
  void check_next_claim();
  void refine_by(const std::vector<bool>& variables);
  bool follows_from_constant_operand(int node) const;

  const SequentialNetlist circuit_;
  const int conflicts_;
  const Ints constants_;
  simulation::Simulator simulator_;
  SignalClasses classes_;
  Stage stage_ = Stage::kSimulation;
  int64_t work_ = 0;
  int steps_ = 0, last_split_ = 0;  // of the first simulation

  std::optional<Speculation> round_;
  size_t checked_ = 0;
  bool has_round_failed_ = false;
};

}  // namespace quaksmt::simplification
