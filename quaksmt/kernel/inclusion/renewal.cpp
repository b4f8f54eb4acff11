#include "inclusion/renewal.hpp"

#include "inclusion/rounds.hpp"

namespace quaksmt {
namespace {

class RenewalRules : public RoundRules {
 public:
  RenewalRules(const Buchi& bigger, Stems& stems, Meter& meter)
      : stems_(stems), marked_(bigger.marked_edges(), stems.sets, meter, &stems.guards) {}

  SetId begin(const Place& place) override { return place.watched; }
  std::optional<SetId> step(const Place& place, const Edge& edge) override {
    const SetId watched =
        stems_.sets.unite(stems_.post(place.watched, edge.label), marked_(place.reached, edge.label));
    if (stems_.found.covers(edge.target, watched)) return std::nullopt;
    return watched;
  }
  bool may_end(const Place&) const override { return true; }

 private:
  Stems& stems_;
  Successors marked_;
};

}  // namespace

Outcome search_renewal(const Comparison& comparison, Meter& meter) {
  Stems stems(comparison, meter);
  if (auto witness = stems.finish()) return Outcome::refuted(*witness);
  RenewalRules rules(comparison.bigger, stems, meter);
  return endless_rounds(comparison, stems, rules, meter) ? Outcome::gave_up() : Outcome::proved();
}

}  // namespace quaksmt
