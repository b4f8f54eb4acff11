#include "constructions/completion.hpp"
#include "constructions/formula_builder.hpp"
#include "constructions/product.hpp"
#include "constructions/reduction.hpp"
#include "python/bindings.hpp"

namespace quaksmt {
namespace {

void bind_product(nb::module_& module) {
  nb::class_<Product>(module, "Product")
      .def_ro("graph", &Product::graph)
      .def_prop_ro("formulas", [](const Product& both) { return both.formulas; })
      .def_ro("states", &Product::states)
      .def_ro("ranks", &Product::ranks);
  module.def("product_over_letters", [](const Graph& first, const Graph& second, size_t enough_edges) {
    return product(first, second, nullptr, enough_edges);
  });
  module.def("product_over_formulas", product);
}

}  // namespace

void bind_constructions(nb::module_& module) {
  bind_product(module);
  module.def("completed_over_letters", nb::overload_cast<const Graph&>(completed));
  module.def("completed_over_formulas", nb::overload_cast<const Graph&, const Formulas&>(completed));
  module.def("joined_edges", joined);
  module.def("has_overlap", has_overlap);
  module.def("useful_part", useful_part);
  module.def("reduced", [](const Graph& graph) {
    Reduction result = reduced(graph);
    return std::pair(std::move(result.graph), std::move(result.origins));
  });
}

}  // namespace quaksmt
