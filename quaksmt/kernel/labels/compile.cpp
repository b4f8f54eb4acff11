#include "labels/compile.hpp"

#include <algorithm>
#include <numeric>

#include "labels/translation.hpp"

namespace quaksmt {
namespace {

// A label may take kLabelSteps, and all together kFileSteps, plus kStepsPerOperand for their length.
constexpr int64_t kLabelSteps = 600'000, kFileSteps = 1'500'000, kStepsPerOperand = 16;
constexpr int64_t kCheapSteps = 100'000;

struct Batch {
  Diagram diagram;
  Ints order;
};

// The first wire, and as many more as suit its order. Takes its steps off `left`.
Batch compile_some(const Circuit& circuit, std::span<const int> wires, int propositions, int64_t& left) {
  const int64_t each = kLabelSteps + kStepsPerOperand * circuit.cone(wires.first(1)).size;
  const int64_t granted = std::min(left, 2 * each);
  Effort effort{each, granted};
  const Ints as_written = circuit.cone(wires).propositions, as_declared;
  Translation translation =
      translate(circuit, wires.first(1), propositions, {as_written, as_declared}, effort);
  left -= granted - effort.left;

  Bdd& bdd = translation.bdd;
  const int64_t cheap = kCheapSteps + 4 * bdd.spent();
  Ints roots = {translation.node(wires[0])};
  for (const int wire : wires.subspan(1)) {
    const int64_t before = bdd.spent();
    bdd.allow(std::min(left, cheap));
    try {
      roots.push_back(translation.node(wire));
    } catch (const TooComplex&) {
      left -= cheap + circuit.size() / kStepsPerOperand;  // starting again has its cost too
      break;
    }
    left -= bdd.spent() - before;
  }
  return {extract(bdd.nodes(), roots), bdd.order()};
}

}  // namespace

Tabulation compile(const Circuit& circuit, const Ints& wires, int propositions) {
  Ints positions(wires.size()), deepest_first;
  std::iota(positions.begin(), positions.end(), 0);
  std::ranges::stable_sort(positions, std::greater(), [&](int at) { return circuit.depth(wires[at]); });
  for (const int at : positions) deepest_first.push_back(wires[at]);

  NodeTable table;
  Ints roots(wires.size());
  std::vector<Ints> orders;
  int64_t left = kFileSteps + kStepsPerOperand * circuit.size();
  for (int done = 0; done < wires.size();) {
    try {
      Batch batch = compile_some(circuit, std::span(deepest_first).subspan(done), propositions, left);
      for (const int root : table.add(batch.diagram)) roots[positions[done++]] = root;
      if (std::ranges::find(orders, batch.order) == orders.end()) orders.push_back(std::move(batch.order));
    } catch (const TooComplex&) {
      throw LabelTooComplex{positions[done]};
    }
  }
  if (orders.empty()) orders.emplace_back();
  return tabulate(propositions, table, roots, std::move(orders));
}

}  // namespace quaksmt
