#include <algorithm>
#include <stdexcept>

#include "circuits/cnf.hpp"
#include "circuits/lifting.hpp"
#include "python/bindings.hpp"

namespace quaksmt {
namespace {

void require_length(size_t length, size_t wanted) {
  if (length != wanted) throw std::invalid_argument("a list has the wrong length");
}

void bind_aig(nb::module_& module) {
  nb::class_<Aig>(module, "Aig")
      .def(nb::init<>())
      .def_prop_ro("nodes", &Aig::nodes)
      .def("variable", &Aig::variable)
      .def("both",
           [](Aig& aig, int left, int right) {
             const int operands[] = {left, right};
             aig.require_literals(operands);
             return aig.conjunction(left, right);
           })
      .def("operands",
           [](const Aig& aig, int literal) -> std::optional<std::pair<int, int>> {
             aig.require_literals({&literal, 1});
             if (!aig.is_gate(literal / 2)) return std::nullopt;
             return std::pair(aig[literal / 2].left, aig[literal / 2].right);
           })
      .def("cone", [](const Aig& aig, const Ints& roots, const Ints& latches, const Ints& nexts) {
        aig.require_literals(roots);
        aig.require_variables(latches);
        aig.require_literals(nexts);
        require_length(nexts.size(), latches.size());
        std::pair<Ints, Ints> parts;
        for (int node : aig.cone(roots, latches, nexts))
          (aig.is_gate(node) ? parts.second : parts.first).push_back(2 * node);
        return parts;
      });
}

void bind_netlist(nb::module_& module) {
  nb::class_<Netlist>(module, "Netlist")
      .def("__init__",
           [](Netlist* netlist, const Aig& aig, const Ints& roots, const Ints& first) {
             aig.require_literals(roots);
             aig.require_variables(first);
             new (netlist) Netlist(aig, roots, first);
           })
      .def_prop_ro("variables", &Netlist::variables)
      .def_prop_ro("nodes", &Netlist::nodes)
      .def("simulate",
           [](const Netlist& netlist, const std::vector<Lanes>& variables) {
             require_length(variables.size(), netlist.variables().size());
             std::vector<Lanes> values(netlist.nodes()), results;
             std::ranges::copy(variables, values.begin() + 1);
             netlist.simulate(values);
             for (int root : netlist.roots()) results.push_back(Netlist::value(values, root));
             return results;
           })
      .def("instantiate", [](const Netlist& netlist, Aig& aig, const Ints& operands) {
        require_length(operands.size(), netlist.variables().size());
        aig.require_literals(operands);
        return netlist.instantiate(aig, operands);
      });
}

void bind_solving(nb::module_& module) {
  nb::class_<Cnf>(module, "Cnf")
      .def(nb::init<bool>(), nb::arg("resolves"))
      .def_prop_ro("variables", &Cnf::variables)
      .def("define",
           [](Cnf& cnf, const Aig& aig, const Ints& roots) {
             aig.require_literals(roots);
             return cnf.define(aig, roots);
           })
      .def("literals", [](const Cnf& cnf, Ints literals) {
        for (int& literal : literals) literal = literal < 0 ? 0 : cnf.literal(literal);
        return literals;
      });
  nb::class_<Lifting>(module, "Lifting").def(nb::init<Netlist, int>()).def("lifted", &Lifting::lifted);
}

}  // namespace

void bind_circuits(nb::module_& module) {
  bind_aig(module);
  bind_netlist(module);
  bind_solving(module);
}

}  // namespace quaksmt
