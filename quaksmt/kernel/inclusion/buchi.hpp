// A trimmed Büchi automaton, and what the searches want to know about its components.
#pragma once

#include "core/components.hpp"
#include "core/job.hpp"

namespace quaksmt {

// From the easiest to complement to the hardest.
enum class Shape {
  kRejecting,      // no mark inside
  kWeak,           // every edge inside is marked
  kDeterministic,  // a run that stays inside has no choice
  kGeneral,
};

struct Buchi {
  explicit Buchi(Graph trimmed);

  Shape shape_at(int state) const { return shapes[parts.of[state]]; }
  bool can_loop_at(int state) const { return shape_at(state) != Shape::kRejecting; }
  std::vector<bool> states_of(Shape shape) const;
  Graph marked_edges() const;

  bool is_weak() const;
  // Is every infinite run accepting?
  bool is_safety() const;

  // A short word that is accepted from `state`. The automaton must not be empty.
  Lasso word_from(int state) const;

  // Those of the distinct `starts` from which `loop`, repeated for ever, is accepted.
  Ints accepting_starts(const Ints& starts, const Ints& loop, Meter& meter) const;

  Graph graph;
  Components parts;
  std::vector<Shape> shapes;  // by component
  Graph loops;                // the edges inside components that have a mark
};

}  // namespace quaksmt
