#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/variant.h>

#include <algorithm>

#include "hoa/named_labels.hpp"
#include "hoa/reader.hpp"
#include "python/bindings.hpp"

namespace quaksmt {
namespace {

using Fault = std::tuple<int64_t, std::string, std::string, bool>;

std::variant<hoa::Automaton, Fault> scan_hoa(std::string_view text) {
  try {
    return hoa::read(text);
  } catch (const hoa::Refusal& refusal) {
    const int64_t line = 1 + std::ranges::count(text.substr(0, refusal.offset), '\n');
    return Fault(line, refusal.message, refusal.found, refusal.is_unsupported);
  }
}

std::variant<std::pair<Formulas, Ints>, Fault> scan_labels(const std::vector<std::string>& texts,
                                                           const std::vector<std::string>& propositions) {
  try {
    Tabulation table = hoa::read_named_labels(texts, propositions);
    return std::pair(std::move(table.formulas), std::move(table.labels));
  } catch (const hoa::Refusal& refusal) {
    return Fault(refusal.offset, refusal.message, refusal.found, refusal.is_unsupported);
  }
}

template <std::vector<hoa::Spelling> hoa::Automaton::* field>
std::vector<std::pair<std::string, size_t>> spellings(const hoa::Automaton& automaton) {
  std::vector<std::pair<std::string, size_t>> result;
  for (const auto& [text, offset] : automaton.*field) result.emplace_back(text, offset);
  return result;
}

}  // namespace

void bind_hoa(nb::module_& module) {
  nb::class_<hoa::Automaton>(module, "HoaAutomaton")
      .def_ro("graph", &hoa::Automaton::graph)
      .def_ro("formulas", &hoa::Automaton::formulas)
      .def_ro("propositions", &hoa::Automaton::propositions)
      .def_ro("is_co_buchi", &hoa::Automaton::is_co_buchi)
      .def_ro("origins", &hoa::Automaton::origins)
      .def_ro("copies", &hoa::Automaton::copies)
      .def_ro("names", &hoa::Automaton::names)
      .def_ro("starts", &hoa::Automaton::starts)
      .def_ro("conjunctions", &hoa::Automaton::conjunctions)
      .def_prop_ro("weights", spellings<&hoa::Automaton::weights>)
      .def_prop_ro("value_functions", spellings<&hoa::Automaton::value_functions>);
  module.def("scan_labels", scan_labels);
  module.def("scan_hoa", scan_hoa);
}

}  // namespace quaksmt
