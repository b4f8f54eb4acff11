// A trimmed Büchi automaton, and what the searches want to know about its components.
#pragma once

#include "core/components.hpp"
#include "labels/guards.hpp"

namespace quaksmt {

// From the easiest to complement to the hardest.
enum class Shape {
  kRejecting,      // no mark inside
  kWeak,           // every edge inside is marked
  kDeterministic,  // a run that stays inside has no choice
  kGeneral,
};

struct Buchi {
  // Do two labels have a letter in common? Empty if only equal ones do.
  using Overlap = std::function<bool(int, int)>;

  explicit Buchi(Graph trimmed, const Overlap& overlap = {});

  Shape shape_at(int state) const { return shapes[parts.of[state]]; }
  bool can_loop_at(int state) const { return shape_at(state) != Shape::kRejecting; }
  std::vector<bool> states_of(Shape shape) const;
  Graph marked_edges() const;

  bool is_weak() const;
  // Is every infinite run accepting?
  bool is_safety() const;

  // The labels along a short accepting run from `state`. The automaton must not be empty.
  Lasso word_from(int state) const;

  // Those of the distinct `starts` from which `loop`, repeated for ever, is accepted.
  Ints accepting_starts(const Ints& starts, const Ints& loop, const Guards& guards, Meter& meter) const;

  Graph graph;
  Components parts;
  std::vector<Shape> shapes;  // by component
  Graph loops;                // the edges inside components that have a mark
};

}  // namespace quaksmt
