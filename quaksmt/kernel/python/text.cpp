#include <nanobind/stl/string_view.h>

#include "python/bindings.hpp"
#include "text/ranking.hpp"
#include "text/scan.hpp"

namespace quaksmt {
namespace {

std::optional<std::tuple<Flaw, int, std::string_view>> fault(const Listing& listing) {
  if (!listing.fault) return {};
  return std::tuple(listing.fault->flaw, listing.fault->line, listing.fault->text);
}

Graph graph(const Listing& listing, const Ints& new_rank) {
  std::vector<Edge> edges = listing.edges;
  for (Edge& edge : edges) edge.rank = new_rank.at(edge.rank);
  return {listing.states.size(), listing.letters.size(), std::move(edges)};
}

std::vector<std::optional<Ratio>> small_weights(const Listing& listing) {
  std::vector<std::optional<Ratio>> ratios;
  for (const std::string_view spelling : listing.weights.all()) ratios.push_back(small_ratio(spelling));
  return ratios;
}

std::pair<std::string_view, int> weight(const Listing& listing, size_t number) {
  return {listing.weights.all().at(number), listing.weight_lines.at(number)};
}

}  // namespace

void bind_text(nb::module_& module) {
  nb::enum_<Flaw>(module, "Flaw")
      .value("SHAPE", Flaw::kShape)
      .value("SPACE", Flaw::kSpace)
      .value("ARROWS", Flaw::kArrows)
      .value("DECIMAL_COMMA", Flaw::kDecimalComma)
      .value("SPREADSHEET", Flaw::kSpreadsheet)
      .value("SECOND_INITIAL", Flaw::kSecondInitial)
      .value("EARLY_STATE", Flaw::kEarlyState)
      .value("STRAY_STATE", Flaw::kStrayState);
  nb::class_<Listing>(module, "Listing")
      .def_prop_ro("fault", fault)
      .def_prop_ro("edges", [](const Listing& listing) { return listing.edges.size(); })
      .def("letters", [](const Listing& listing) -> auto& { return listing.letters.all(); })
      .def("states", [](const Listing& listing) -> auto& { return listing.states.all(); })
      .def("weight", weight)
      .def("small_weights", small_weights)
      .def("ranked_weights", [](const Listing& listing) { return rank_small(listing.weights.all()); })
      .def("graph", graph);
  // A listing holds views of its text.
  module.def("scan_quak", scan_quak, nb::keep_alive<0, 1>());
  module.def("scan_ba", scan_ba, nb::keep_alive<0, 1>());
}

}  // namespace quaksmt
