#include "inclusion/breakpoints.hpp"

#include "inclusion/rounds.hpp"

namespace quaksmt {
namespace {

class BreakpointRules : public RoundRules {
 public:
  BreakpointRules(const Buchi& bigger, Stems& stems, Meter& meter)
      : sets_(stems.sets),
        inside_(bigger.loops, sets_, meter, &stems.guards),
        weak_(sets_.where(bigger.states_of(Shape::kWeak))) {}

  SetId begin(const Place& place) override { return sets_.intersect(place.reached, weak_); }
  std::optional<SetId> step(const Place& place, const Edge& edge) override {
    return inside_(place.watched, edge.label);
  }
  bool may_end(const Place& place) const override { return place.watched == kEmpty; }

 private:
  StateSets& sets_;
  Successors inside_;
  const SetId weak_;
};

}  // namespace

Outcome search_breakpoints(const Comparison& comparison, Meter& meter) {
  if (!comparison.bigger.is_weak()) return Outcome::gave_up();
  Stems stems(comparison, meter);
  if (auto witness = stems.finish()) return Outcome::refuted(*witness);
  BreakpointRules rules(comparison.bigger, stems, meter);
  const auto witness = endless_rounds(comparison, stems, rules, meter);
  return witness ? Outcome::refuted(*witness) : Outcome::proved();
}

}  // namespace quaksmt
