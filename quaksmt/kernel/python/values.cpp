#include "python/bindings.hpp"
#include "python/unbounded.hpp"
#include "values/basic.hpp"
#include "values/discounted.hpp"
#include "values/means.hpp"
#include "values/runs.hpp"
#include "values/word.hpp"

namespace quaksmt {
namespace {

nb::object to_python(const Unbounded& value) { return value.number; }

nb::object to_python(__int128 value) {
  if (value == int64_t(value)) return nb::int_(int64_t(value));
  return (nb::int_(int64_t(value >> 64)) << nb::int_(64)) + nb::int_(uint64_t(value));
}

template <class Number>
std::pair<nb::list, Graph> tight_edges_in(const Graph& graph, const std::vector<Number>& weights) {
  TightEdges<Number> tight = Howard(graph, weights).solve();
  nb::list means;
  for (const auto& [sum, length] : tight.means)
    means.append(nb::make_tuple(to_python(sum), to_python(length)));
  return {means, std::move(tight.graph)};
}

std::pair<nb::list, Graph> tight_edges(const Graph& graph, const nb::list& weights) {
  std::vector<int64_t> small;
  if (nb::try_cast(weights, small, /*convert=*/false)) {
    const int bits = bits_for_means(graph, small);
    if (bits < 64) return tight_edges_in(graph, small);
    if (bits < 128) return tight_edges_in(graph, std::vector<__int128>(small.begin(), small.end()));
  }
  std::vector<Unbounded> large;
  for (nb::handle weight : weights) large.emplace_back(nb::borrow(weight));
  return tight_edges_in(graph, large);
}

template <BestRanks (*solve)(const Graph&)>
std::pair<Ints, Ints> best_ranks(const Graph& graph) {
  BestRanks best = solve(graph);
  return {std::move(best.rank), std::move(best.choice)};
}

}  // namespace

void bind_values(nb::module_& module) {
  module.def("prolonged", prolonged);
  module.def("with_sink", with_sink);
  module.def("walk", walk);
  module.def("best_inf", best_ranks<best_inf>);
  module.def("best_sup", best_ranks<best_sup>);
  module.def("best_lim_inf", best_ranks<best_lim_inf>);
  module.def("best_lim_sup", best_ranks<best_lim_sup>);
  module.def("tight_edges", tight_edges);
  module.attr("FIXED_ONE") = kFixedOne;
  module.def("shortlist", [](const Graph& graph, const std::vector<int64_t>& rewards, int64_t discount) {
    Shortlist edges = shortlist(graph, rewards, discount);
    return std::pair(std::move(edges.choice), std::move(edges.rivals));
  });
  module.def("alike", alike);
  nb::class_<Word>(module, "Word").def(nb::init<Ints, int, std::vector<Ints>>());
  module.def("rank_inf", rank_inf);
  module.def("rank_sup", rank_sup);
  module.def("rank_lim_inf", rank_lim_inf);
  module.def("rank_lim_sup", rank_lim_sup);
  module.def("runs_on", [](const Graph& graph, const Word& word) {
    Runs runs = runs_on(graph, word);
    return std::pair(std::move(runs.graph), std::move(runs.state));
  });
}

}  // namespace quaksmt
