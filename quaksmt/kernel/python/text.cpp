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
  Edges edges = listing.edges;
  for (Edge& edge : edges) edge.rank = new_rank.at(edge.rank);
  return {listing.states.size(), listing.letters.size(), std::move(edges)};
}

// Makes Python's (numerator, denominator) pairs, which share their powers of ten.
class Ratios {
 public:
  nb::object of(const Small& value) {
    const nb::int_ numerator(value.numerator);
    if (value.denominator > 1) return nb::make_tuple(numerator, value.denominator);
    if (value.exponent > 0) return nb::make_tuple(numerator * power(value.exponent), 1);
    return nb::make_tuple(numerator, power(-value.exponent));
  }

 private:
  nb::object power(int exponent) {
    while (powers_.size() <= exponent) powers_.push_back(powers_.back() * nb::int_(10));
    return powers_[exponent];
  }

  std::vector<nb::object> powers_{nb::int_(1)};
};

nb::list small_weights(const Listing& listing) {
  Ratios ratios;
  nb::list weights;
  for (const std::string_view spelling : listing.weights.all()) {
    const auto value = parse_small(spelling);
    weights.append(value ? ratios.of(*value) : nb::none());
  }
  return weights;
}

std::optional<std::pair<nb::list, Ints>> ranked_weights(const Listing& listing) {
  auto ranking = rank_small(listing.weights.all());
  if (!ranking) return {};
  Ratios ratios;
  nb::list increasing;
  for (const Small& value : ranking->increasing) increasing.append(ratios.of(value));
  return std::pair(increasing, std::move(ranking->rank));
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
      .def_ro("finals", &Listing::finals)
      .def("weight", weight)
      .def("small_weights", small_weights)
      .def("ranked_weights", ranked_weights)
      .def("graph", graph);
  // A listing holds views of its text.
  module.def("scan_quak", scan_quak, nb::keep_alive<0, 1>());
  module.def("scan_ba", scan_ba, nb::keep_alive<0, 1>());
}

}  // namespace quaksmt
