#include <algorithm>
#include <stdexcept>

#include "circuits/cnf.hpp"
#include "circuits/netlist.hpp"
#include "python/bindings.hpp"
#include "simplification/constants.hpp"
#include "simplification/equalities.hpp"
#include "simplification/replacing.hpp"
#include "simulation/guided.hpp"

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
      .def("evaluate",
           [](const Netlist& netlist, const nb::bytes& variables) {
             require_length(variables.size(), netlist.variables().size());
             std::vector<Lanes> values(netlist.nodes());
             std::copy_n(variables.c_str(), variables.size(), values.begin() + 1);
             netlist.simulate(values);
             std::vector<char> results;
             for (int root : netlist.roots()) results.push_back(Netlist::value(values, root) & 1);
             return nb::bytes(results.data(), results.size());
           })
      .def("instantiate", [](const Netlist& netlist, Aig& aig, const Ints& operands) {
        require_length(operands.size(), netlist.variables().size());
        aig.require_literals(operands);
        return netlist.instantiate(aig, operands);
      });
  nb::class_<SequentialNetlist>(module, "SequentialNetlist").def(nb::init<Netlist, Ints>());
}

void bind_solving(nb::module_& module) {
  nb::class_<Cnf>(module, "Cnf")
      .def(nb::init<bool>(), nb::arg("maps"))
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
}

void bind_simulation(nb::module_& module) {
  using simulation::Aim, simulation::GuidedSimulation, simulation::Path;
  const auto as_pair = [](Path path) { return std::pair(std::move(path.initial), std::move(path.steps)); };
  nb::enum_<Aim>(module, "Aim")
      .value("PEAK", Aim::kPeak)
      .value("WAIT", Aim::kWait)
      .value("LOOP_MEAN", Aim::kLoopMean)
      .value("LOOP_PEAK", Aim::kLoopPeak)
      .value("LOOP_TROUGH", Aim::kLoopTrough);
  nb::class_<GuidedSimulation>(module, "GuidedSimulation")
      .def("__init__",
           [](GuidedSimulation* search, const SequentialNetlist& circuit, Aim aim, double constant,
              const std::vector<double>& factors,
              int deepest) { new (search) GuidedSimulation(circuit, {aim, constant, factors}, deepest); })
      .def("advance", &GuidedSimulation::advance)
      .def("follow", [](GuidedSimulation& search, const Ints& initial,
                        const std::vector<Ints>& steps) { search.follow({initial, steps}); })
      .def_prop_ro("path_score", &GuidedSimulation::path_score)
      .def("path", [=](const GuidedSimulation& search) { return as_pair(search.path()); })
      .def_prop_ro("lasso_value", &GuidedSimulation::lasso_value)
      .def("lasso", [=](const GuidedSimulation& search) { return as_pair(search.lasso()); });
}

void bind_simplification(nb::module_& module) {
  using simplification::EqualitySearch;
  module.def("constant_variables", [](const SequentialNetlist& circuit) {
    Ints literals = simplification::constant_variables(circuit);
    for (int& literal : literals) literal = circuit.origin(literal);
    return literals;
  });
  nb::class_<EqualitySearch>(module, "EqualitySearch")
      .def(nb::init<SequentialNetlist, int>())
      .def("advance", &EqualitySearch::advance)
      .def_prop_ro("is_done", &EqualitySearch::is_done)
      .def("equalities", &EqualitySearch::equalities);
  module.def("replaced", [](Aig& aig, const Ints& roots, const Ints& nodes, const Ints& replacements) {
    require_length(replacements.size(), nodes.size());
    for (const Ints* literals : {&roots, &nodes, &replacements}) aig.require_literals(*literals);
    return simplification::replaced(aig, roots, nodes, replacements);
  });
}

}  // namespace

void bind_circuits(nb::module_& module) {
  bind_aig(module);
  bind_netlist(module);
  bind_solving(module);
  bind_simulation(module);
  bind_simplification(module);
}

}  // namespace quaksmt
