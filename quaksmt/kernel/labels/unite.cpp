#include "labels/unite.hpp"

#include <algorithm>

#include "labels/translation.hpp"

namespace quaksmt {
namespace {

constexpr int64_t kUnitingSteps = 300'000;

// The orders of `leading`, each continued with the propositions that only `other` has.
void add_orders(std::vector<Ints>& orders, int propositions, const Formulas& leading, const Formulas& other) {
  for (Ints order : leading.orders) {
    order.insert(order.end(), other.orders[0].begin(), other.orders[0].end());
    order = Bdd(propositions, order).order();
    if (std::ranges::find(orders, order) == orders.end()) orders.push_back(std::move(order));
  }
}

}  // namespace

Ordered in_one_order(const Diagram& diagram, int propositions, const std::vector<Ints>& orders,
                     int64_t spare) {
  if (Bdd bdd(propositions, orders[0]); bdd.suits(diagram)) {
    Ints roots = bdd.add(diagram);
    return {std::move(bdd), std::move(roots)};
  }
  Circuit circuit;
  const Ints wires = circuit.add(diagram);
  Effort effort{4096 + 2 * circuit.size(), spare + 8 * circuit.size()};
  Translation translation = translate(circuit, wires, propositions, orders, effort);
  Ints roots = translation.nodes(wires);
  return {std::move(translation.bdd), std::move(roots)};
}

Ordered in_one_order(const Formulas& formulas) {
  return in_one_order(formulas.diagram, formulas.propositions, formulas.orders, kUnitingSteps);
}

Tabulation unite(const Formulas& first, Formulas second, const Ints& renamed, int propositions) {
  if (propositions < first.propositions) throw std::invalid_argument("a proposition would be lost");
  for (Node& node : std::span(second.diagram.nodes).subspan(2))
    node.proposition = renamed.at(node.proposition);
  for (Ints& order : second.orders)
    for (int& proposition : order) proposition = renamed.at(proposition);
  second.propositions = propositions;
  second.validate();

  NodeTable table;
  Ints roots = table.add(first.diagram);
  for (const int root : table.add(second.diagram)) roots.push_back(root);
  std::vector<Ints> orders;
  add_orders(orders, propositions, first, second);
  add_orders(orders, propositions, second, first);
  try {
    const Ordered ordered = in_one_order({table.nodes(), roots}, propositions, orders, kUnitingSteps);
    return tabulate(propositions, ordered.bdd, ordered.roots, {ordered.bdd.order()});
  } catch (const TooComplex&) {
    return tabulate(propositions, table, roots, std::move(orders));
  }
}

}  // namespace quaksmt
