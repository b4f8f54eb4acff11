#include "constructions/completion.hpp"
#include "constructions/formula_builder.hpp"
#include "constructions/product.hpp"
#include "constructions/reduction.hpp"
#include "python/bindings.hpp"

namespace quaksmt {
namespace {

// What `compute` gives, or nothing if the labels are too complex.
auto unless_too_complex(const auto& compute) -> std::optional<decltype(compute())> {
  try {
    return compute();
  } catch (const TooComplex&) {
    return std::nullopt;
  }
}

void bind_product(nb::module_& module) {
  nb::class_<Product>(module, "Product")
      .def_ro("graph", &Product::graph)
      .def_prop_ro("formulas", [](const Product& both) { return both.formulas; })
      .def_ro("states", &Product::states)
      .def_ro("ranks", &Product::ranks);
  module.def("product_over_letters", [](const Graph& first, const Graph& second, size_t enough_edges) {
    return product(first, second, nullptr, enough_edges);
  });
  module.def("product_over_formulas",
             [](const Graph& first, const Graph& second, const Formulas& formulas, size_t enough_edges) {
               return unless_too_complex([&] { return product(first, second, &formulas, enough_edges); });
             });
}

void bind_guards(nb::module_& module) {
  module.def("completed_over_letters", [](const Graph& graph) { return completed(graph); });
  module.def("completed_over_formulas", [](const Graph& graph, const Formulas& formulas) {
    return unless_too_complex([&] { return completed(graph, formulas); });
  });
  module.def("joined_edges", [](const Graph& graph, const Formulas& formulas) {
    return unless_too_complex([&] { return joined(graph, formulas); });
  });
  module.def("has_overlap", [](const Graph& graph, const Formulas& formulas) {
    return unless_too_complex([&] { return has_overlap(graph, formulas); });
  });
}

}  // namespace

void bind_constructions(nb::module_& module) {
  bind_product(module);
  bind_guards(module);
  module.def("useful_part", useful_part);
  module.def("reduced", [](const Graph& graph) {
    Reduction result = reduced(graph);
    return std::pair(std::move(result.graph), std::move(result.origins));
  });
}

}  // namespace quaksmt
