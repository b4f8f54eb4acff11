#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/variant.h>

#include <algorithm>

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

}  // namespace

void bind_hoa(nb::module_& module) {
  nb::class_<hoa::Automaton>(module, "HoaAutomaton")
      .def_ro("graph", &hoa::Automaton::graph)
      .def_ro("formulas", &hoa::Automaton::formulas)
      .def_ro("propositions", &hoa::Automaton::propositions)
      .def_ro("is_co_buchi", &hoa::Automaton::is_co_buchi)
      .def_ro("origins", &hoa::Automaton::origins)
      .def_ro("copies", &hoa::Automaton::copies)
      .def_ro("names", &hoa::Automaton::names);
  module.def("scan_hoa", scan_hoa);
}

}  // namespace quaksmt
