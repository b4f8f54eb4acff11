#include <stdexcept>

#include "certificates/circuit_graph.hpp"
#include "python/bindings.hpp"

namespace quaksmt {
namespace {

std::vector<std::vector<systems::Word>> listed(const systems::Rows& rows) {
  std::vector<std::vector<systems::Word>> words;
  for (int row = 0; row < rows.size(); ++row) words.emplace_back(rows[row], rows[row] + rows.width());
  return words;
}

}  // namespace

void bind_certificates(nb::module_& module) {
  nb::class_<CircuitGraph>(module, "CircuitGraph")
      .def("__init__",
           [](CircuitGraph* graph, const Netlist& netlist, const Ints& resets) {
             if (resets.size() >= netlist.roots().size() || resets.size() > netlist.variables().size())
               throw std::invalid_argument("there are more resets than latches");
             for (const int reset : resets)
               if (reset < CircuitGraph::kFreeLatch || reset > 1)
                 throw std::invalid_argument("no such reset");
             new (graph) CircuitGraph(netlist, resets);
           })
      .def("extend", &CircuitGraph::extend)
      .def_prop_ro("is_whole", &CircuitGraph::is_whole)
      .def_prop_ro("size", [](const CircuitGraph& graph) { return graph.states().size(); })
      .def_prop_ro("steps", [](const CircuitGraph& graph) { return graph.sources.size(); })
      .def("states", [](const CircuitGraph& graph) { return listed(graph.states()); })
      .def("observations", [](const CircuitGraph& graph) { return listed(graph.observations()); })
      .def("columns", [](const CircuitGraph& graph) {
        return std::tuple(graph.sources, graph.targets, graph.observed);
      });
}

}  // namespace quaksmt
