#include "labels/classes.hpp"
#include "labels/cubes.hpp"
#include "labels/unite.hpp"
#include "python/bindings.hpp"

namespace quaksmt {
namespace {

using Decision = std::tuple<int, int, int>;
using Decisions = std::pair<std::vector<Decision>, Ints>;

void construct(Formulas* target, int propositions, const std::vector<Decision>& nodes, const Ints& roots,
               const std::vector<Ints>& orders) {
  Formulas formulas{propositions, {.roots = roots}, orders};
  for (const auto& [proposition, low, high] : nodes)
    formulas.diagram.nodes.push_back({proposition, low, high});
  formulas.validate();
  new (target) Formulas(std::move(formulas));
}

Decisions listed(const Diagram& diagram) {
  std::vector<Decision> nodes;
  for (const Node& node : std::span(diagram.nodes).subspan(2))
    nodes.emplace_back(node.proposition, node.low, node.high);
  return {std::move(nodes), diagram.roots};
}

Decisions decisions(const Formulas& formulas, Ints labels) {
  for (int& label : labels) label = formulas.diagram.roots.at(label);
  return listed(extract(formulas.diagram.nodes, labels));
}

Ints example(const Formulas& formulas, int label) {
  Ints truth = lowest_path(formulas.diagram.nodes, formulas.diagram.roots.at(label), formulas.propositions);
  for (int& value : truth) value = value == kYes;
  return truth;
}

std::pair<Ints, std::optional<int>> admitting(const Formulas& formulas, const Ints& truth) {
  if (truth.size() != formulas.propositions) throw std::invalid_argument("one value for each proposition");
  const Ints of_node = evaluate(formulas.diagram.nodes, truth);
  Ints labels;
  for (int label = 0; label < formulas.diagram.roots.size(); ++label) {
    const int value = of_node[formulas.diagram.roots[label]];
    if (value >= kOpen) return {{}, value - kOpen};
    if (value == kYes) labels.push_back(label);
  }
  return {std::move(labels), std::nullopt};
}

std::pair<Formulas, Ints> united(const Formulas& first, const Formulas& second, const Ints& renamed,
                                 int propositions) {
  Tabulation both = unite(first, second, renamed, propositions);
  return {std::move(both.formulas), std::move(both.labels)};
}

std::optional<std::pair<Formulas, std::vector<Graph>>> classes(const Formulas& formulas,
                                                               const std::vector<const Graph*>& graphs) {
  try {
    Classes result = over_classes(formulas, graphs);
    return std::pair(std::move(result.formulas), std::move(result.graphs));
  } catch (const TooComplex&) {
    return std::nullopt;
  }
}

}  // namespace

void bind_labels(nb::module_& module) {
  nb::class_<Formulas>(module, "Formulas")
      .def("__init__", construct)
      .def("__len__", [](const Formulas& formulas) { return formulas.diagram.roots.size(); })
      .def_prop_ro("roots", [](const Formulas& formulas) { return formulas.diagram.roots; })
      .def("decisions", decisions)
      .def("cubes", cubes)
      .def("example", example)
      .def("admitting", admitting)
      .def("united", united)
      .def("classes", classes)
      .def("__reduce__", [](const Formulas& formulas) {
        const auto [nodes, roots] = listed(formulas.diagram);
        return nb::make_tuple(nb::type<Formulas>(),
                              nb::make_tuple(formulas.propositions, nodes, roots, formulas.orders));
      });
}

}  // namespace quaksmt
