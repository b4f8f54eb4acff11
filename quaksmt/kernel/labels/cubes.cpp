#include "labels/cubes.hpp"

#include <algorithm>
#include <utility>

#include "labels/unite.hpp"

namespace quaksmt {
namespace {

constexpr int64_t kOrderingSteps = 100'000, kSearchSteps = 2'000'000;
constexpr int64_t kSpareLiterals = 200, kLiteralsPerNode = 4;

Ints literals_of(const Ints& truth) {
  Ints literals;
  for (int proposition = 0; proposition < truth.size(); ++proposition)
    if (truth[proposition] != kOpen)
      literals.push_back(truth[proposition] == kYes ? proposition : ~proposition);
  return literals;
}

int proposition_of(int literal) { return std::max(literal, ~literal); }

int conjunction(Bdd& bdd, Ints literals) {
  for (int& literal : literals) literal = bdd.literal(proposition_of(literal), literal >= 0);
  return bdd.fold(Bdd::kAnd, std::move(literals));
}

void widen(Ints& truth, const Diagram& label, Bdd& bdd) {
  for (int& value : truth) {
    if (value == kOpen) continue;
    bdd.spend(label.nodes.size());
    const int before = std::exchange(value, kOpen);
    if (evaluate(label.nodes, truth)[label.roots[0]] != kYes) value = before;
  }
}

std::vector<Ints> cover(Bdd& bdd, int root, int propositions) {
  const Diagram label = extract(bdd.nodes(), {root});
  int64_t room = kSpareLiterals + kLiteralsPerNode * label.nodes.size();
  std::vector<Ints> found;
  bdd.allow(kSearchSteps);
  for (int rest = root; rest != kFalse;
       rest = bdd.apply(Bdd::kAndNot, rest, conjunction(bdd, found.back()))) {
    Ints truth = lowest_path(bdd.nodes(), rest, propositions);
    if (conjunction(bdd, literals_of(truth)) != root) widen(truth, label, bdd);
    found.push_back(literals_of(truth));
    if ((room -= found.back().size()) < 0) throw TooComplex();
  }
  const auto place = [](int literal) { return std::pair(proposition_of(literal), literal < 0); };
  std::ranges::sort(found, [&](const Ints& a, const Ints& b) {
    return std::ranges::lexicographical_compare(a, b, {}, place, place);
  });
  return found;
}

}  // namespace

std::optional<std::vector<Ints>> cubes(const Formulas& formulas, int label) {
  std::vector<Ints> orders = {Ints()};
  orders.insert(orders.end(), formulas.orders.begin(), formulas.orders.end());
  const Diagram diagram = extract(formulas.diagram.nodes, {formulas.diagram.roots.at(label)});
  try {
    Ordered ordered = in_one_order(diagram, formulas.propositions, orders, kOrderingSteps);
    return cover(ordered.bdd, ordered.roots[0], formulas.propositions);
  } catch (const TooComplex&) {
    return std::nullopt;
  }
}

}  // namespace quaksmt
