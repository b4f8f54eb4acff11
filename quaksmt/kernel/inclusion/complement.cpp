#include "inclusion/complement.hpp"

#include <algorithm>
#include <cassert>

#include "core/paths.hpp"

namespace quaksmt {
namespace {

std::vector<bool> calm_states(const Buchi& bigger) {
  const Graph unmarked = filtered(bigger.loops, [&](const Edge& edge) {
    return edge.rank == 0 && bigger.shape_at(edge.source) == Shape::kDeterministic;
  });
  const Components parts = components(unmarked);
  return leading_to(unmarked, [&](const Edge& edge) { return parts.inside(edge); });
}

}  // namespace

Complement::Complement(const Comparison& comparison, Stems& stems, Meter& meter)
    : comparison_(comparison),
      stems_(stems),
      sets_(stems.sets),
      inside_(comparison.bigger.loops, sets_, meter, &stems.guards),
      marked_(comparison.bigger.marked_edges(), sets_, meter, &stems.guards),
      slices_(comparison.bigger, sets_, inside_, marked_, meter),
      is_calm_(calm_states(comparison.bigger)),
      calm_(sets_.where(is_calm_)),
      tracked_(sets_.unite(sets_.where(comparison.bigger.states_of(Shape::kWeak)),
                           sets_.where(comparison.bigger.states_of(Shape::kDeterministic)))) {}

Complement::Node Complement::start(int state, SetId reached) const {
  return {.state = state, .reached = reached, .committed = !slices_.are_needed()};
}

// A run that will die can be waited for, so only runs that go on for ever need to be declared safe. But over
// formulas a safe run may die, so that a minimal letter always serves where a greater one does.
bool Complement::stays_safe(SetId safe, int label) {
  const Guards& guards = stems_.guards;
  bool stays = true;
  sets_.for_each(safe, [&](int state) {
    const auto moves = guards.candidates(comparison_.bigger.loops, state, label);
    stays = stays && (guards.are_symbolic() || !moves.empty()) &&
            std::ranges::all_of(moves, [&](const Edge& edge) {
              return (edge.rank == 0 && is_calm_[edge.target]) || !guards.admits(edge.label, label);
            });
  });
  return stays;
}

void Complement::add_moves(const Node& from, std::vector<Move>& moves) {
  for (const Edge& edge : stems_.moves(comparison_.smaller.loops.out(from.state), from.reached)) {
    if (!stays_safe(from.safe, edge.label)) continue;
    Node to{
        .state = edge.target, .reached = stems_.post(from.reached, edge.label), .committed = from.committed};
    if (stems_.is_settled(to.state, to.reached)) continue;
    to.safe = inside_(from.safe, edge.label);
    to.owing = sets_.subtract(inside_(from.owing, edge.label), to.safe);
    assert(sets_.subset(to.safe, to.reached) && sets_.subset(to.owing, to.reached));
    to.row = slices_.step(from.row, edge.label, to.reached, from.committed);

    const bool may_break = edge.rank > 0 && slices_.is_paid(to.row) && sets_.subset(to.owing, calm_);
    if (may_break) {
      Node after = to;
      after.safe = sets_.unite(to.safe, to.owing);
      after.owing = sets_.subtract(sets_.intersect(to.reached, tracked_), after.safe);
      after.row = slices_.renewed(to.row);
      after.committed = true;
      moves.push_back({after, edge.label, true});
    }
    const bool is_guess = to.owing != kEmpty || !to.committed;
    if (!may_break || is_guess) moves.push_back({to, edge.label, false});
  }
}

}  // namespace quaksmt
