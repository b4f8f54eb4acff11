#include "nested/charges.hpp"
#include "nested/obligations.hpp"
#include "python/bindings.hpp"

namespace quaksmt {
namespace {

using namespace nested;
using namespace nb::literals;

using Pair = std::pair<int, Sum>;
using Rule = std::tuple<Sums, Sum, Sum, Sum>;

Demand demand_of(const Pair& pair) { return {pair.first, pair.second}; }

void construct_obligations(Obligations* self, const Nest& nest, Owing owing, const std::vector<Rule>& rules,
                           const std::vector<Pair>& pairs, std::optional<Pair> forbidden,
                           bool keeps_letters) {
  std::vector<Counter> counters;
  for (const auto& [weights, low, goal, high] : rules) counters.push_back({weights, low, goal, high});
  std::vector<Demand> demands;
  for (const Pair& pair : pairs) demands.push_back(demand_of(pair));
  new (self) Obligations(nest, owing, std::move(counters), std::move(demands),
                         forbidden ? std::optional(demand_of(*forbidden)) : std::nullopt, keeps_letters);
}

template <auto field>
auto column(const Explored& explored, const Ints& places) {
  std::vector<std::remove_cvref_t<decltype(Move().*field)>> values;
  for (int place : places) values.push_back(explored.moves().at(place).*field);
  return values;
}

std::optional<Sum> greatest_gain(const Nest& nest, Sums weights, bool is_recurring) {
  const Sum gain = Gains(nest, std::move(weights), is_recurring).of_any_call();
  return gain == kUnbounded ? std::nullopt : std::optional(std::max(gain, Sum(0)));
}

std::optional<std::tuple<Ints, Ints, Ints>> pump(const Nest& nest, Sums weights, bool is_recurring) {
  const std::optional<Pump> found = Gains(nest, std::move(weights), is_recurring).pump();
  if (!found) return {};
  return std::tuple(found->before, found->cycle, found->after);
}

std::optional<std::pair<Ints, Ints>> accepting_lasso(const Explored& explored) {
  const std::optional<Lasso> lasso = explored.accepting_lasso();
  if (!lasso) return {};
  return std::pair(lasso->stem, lasso->loop);
}

}  // namespace

void bind_nested(nb::module_& module) {
  nb::class_<Nest>(module, "Nest")
      .def(nb::init<const Graph&, const Ints&, const Graph&, const Ints&, const Ints&>())
      .def("greatest_gain", greatest_gain)
      .def("pump", pump);
  nb::enum_<Owing>(module, "Owing")
      .value("ALL", Owing::kAll)
      .value("ONE", Owing::kOne)
      .value("ALMOST_ALL", Owing::kAlmostAll)
      .value("INFINITELY_MANY", Owing::kInfinitelyMany);
  nb::enum_<Inner>(module, "Charged")
      .value("SUM", Inner::kSum)
      .value("MIN", Inner::kMin)
      .value("MAX", Inner::kMax)
      .value("BOUNDED_SUM", Inner::kBoundedSum);
  nb::class_<Explored> explored(module, "Explored");
  explored.def_prop_ro("states", &Explored::states)
      .def("steps", column<&Move::step>)
      .def("flags", column<&Move::flags>)
      .def("sources", column<&Move::source>)
      .def("targets", column<&Move::target>)
      .def("weights", column<&Move::weight>)
      .def("recurring", &Explored::recurring)
      .def("useful", &Explored::useful)
      .def("accepts_within", &Explored::accepts_within)
      .def("accepting_lasso", accepting_lasso)
      .def("path", &Explored::path)
      .def("path_to_accepting", &Explored::path_to_accepting);
  explored.attr("ACCEPTING") = int(kAccepting);
  explored.attr("CALLS") = int(kCalls);
  explored.attr("CROWDED") = int(kCrowded);
  explored.attr("OPEN_ENDED") = int(kOpenEnded);
  nb::class_<LazyBuchi>(module, "LazyBuchi")
      .def("explore", &LazyBuchi::explore)
      .def("explored", &LazyBuchi::explored);
  nb::class_<Obligations, LazyBuchi>(module, "Obligations")
      .def("__init__", construct_obligations, "nest"_a, "owing"_a, "counters"_a, "demands"_a,
           "forbidden"_a.none(), "keeps_letters"_a, nb::keep_alive<1, 2>());
  nb::class_<Charges, LazyBuchi>(module, "Charges")
      .def(nb::init<const Nest&, Inner, Sums, Sum, int>(), nb::keep_alive<1, 2>());
}

}  // namespace quaksmt
