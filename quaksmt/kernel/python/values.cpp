#include "python/bindings.hpp"
#include "python/unbounded.hpp"
#include "values/best_runs.hpp"
#include "values/delays.hpp"
#include "values/discounted.hpp"
#include "values/means.hpp"
#include "values/runs.hpp"
#include "values/spread.hpp"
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

using Admitting = std::vector<Ints>;

// With `gains` for the ranks. In 64 bits if no sum can pass them.
nb::object spread_sums(const Graph& graph, const nb::list& sums, const Ints& letters,
                       const Admitting& admitting, const nb::list& gains) {
  const auto is_small = [](int64_t number, int bits) { return 0 <= number && number < int64_t(1) << bits; };
  Scores<int64_t> small;
  std::vector<int64_t> small_gains;
  if (nb::try_cast(sums, small, /*convert=*/false) && nb::try_cast(gains, small_gains, /*convert=*/false) &&
      std::ranges::all_of(small, [&](const auto& score) { return is_small(score.second, 62); }) &&
      std::ranges::all_of(
          small_gains, [&](int64_t gain) { return is_small(gain, 62 - std::bit_width(letters.size())); })) {
    const auto add = [&](int64_t sum, int rank) { return sum + small_gains.at(rank); };
    return nb::cast(spread<int64_t>(graph, std::move(small), 0, letters, admitting, add));
  }
  Scores<nb::object> given;
  if (!nb::try_cast(sums, given)) throw std::invalid_argument("a sum has no state");
  Scores<Unbounded> large;
  for (auto& [state, sum] : given) large.emplace_back(state, Unbounded(std::move(sum)));
  std::vector<Unbounded> large_gains;
  for (nb::handle gain : gains) large_gains.emplace_back(nb::borrow(gain));
  const auto add = [&](const Unbounded& sum, int rank) { return sum + large_gains.at(rank); };
  const auto [later, greatest] = spread(graph, std::move(large), Unbounded(0), letters, admitting, add);
  nb::list pairs;
  for (const auto& [state, sum] : later) pairs.append(nb::make_tuple(state, sum.number));
  return nb::make_tuple(pairs, greatest.number);
}

auto spread_ranks(const Graph& graph, Scores<int> ranks, const Ints& letters, const Admitting& admitting,
                  bool is_least) {
  const auto extreme = [&](int past, int rank) {
    return is_least ? std::min(past, rank) : std::max(past, rank);
  };
  return spread(graph, std::move(ranks), 0, letters, admitting, extreme);
}

using Part = std::tuple<Ints, Ints, Ints, Ints, Ints>;

std::optional<std::tuple<Part, Part, Part>> parts_of(const std::optional<Run>& run) {
  if (!run) return {};
  const auto part = [](const Edges& edges) {
    return std::tuple_cat(columns(edges), std::tuple(column(edges, &Edge::marks)));
  };
  return std::tuple(part(run->stem), part(run->loop), part(run->detour));
}

int checked_state(const BestRuns& runs, int state) {
  if (state < 0 || state >= runs.graph().states()) throw std::out_of_range("no such state");
  return state;
}

// With the ranks that its edges have in `weighted`, which has the same edges in the same places.
auto run_with_detour(const BestRuns& runs, int rank, const Graph& weighted) {
  std::optional<Run> run = runs.run_with_detour(rank);
  if (weighted.states() != runs.graph().states()) throw std::invalid_argument("the graphs differ");
  if (!run) return parts_of(run);
  for (Edges* part : {&run->stem, &run->loop, &run->detour})
    for (Edge& edge : *part)
      for (const Edge& same : weighted.out(edge.source, edge.label))
        if (same.target == edge.target && same.marks == edge.marks) edge.rank = same.rank;
  return parts_of(run);
}

// The value is nothing if it is infinite.
std::optional<std::tuple<std::optional<int64_t>, Ints, Ints, Ints, Ints, Ints>> delay(
    const Graph& graph, Ints is_request, Ints is_grant, std::vector<int64_t> weight) {
  const auto found = longest_delay(graph, {std::move(is_request), std::move(is_grant), std::move(weight)});
  if (!found) return {};
  const auto value = found->kind == LongestDelay::kFinite ? std::optional(found->value) : std::nullopt;
  return std::tuple(value, found->stem, found->cycle, found->rest.stem, found->rest.loop, found->back);
}

void bind_best_runs(nb::module_& module) {
  nb::enum_<Basic>(module, "Basic")
      .value("INF", Basic::kInf)
      .value("SUP", Basic::kSup)
      .value("LIM_INF", Basic::kLimInf)
      .value("LIM_SUP", Basic::kLimSup);
  nb::class_<BestRuns>(module, "BestRuns")
      .def(nb::init<Graph>())
      .def("is_useful",
           [](const BestRuns& runs, int state) { return runs.is_useful(checked_state(runs, state)); })
      .def("best", &BestRuns::best)
      .def("some_run", [](const BestRuns& runs,
                          int start) { return parts_of(runs.some_run(checked_state(runs, start))); })
      .def("run", [](const BestRuns& runs, Basic kind, int rank) { return parts_of(runs.run(kind, rank)); })
      .def("run_with_detour", run_with_detour)
      .def("recurring", &BestRuns::recurring)
      .def("useful", &BestRuns::useful);
}

}  // namespace

void bind_values(nb::module_& module) {
  module.def("prolonged", prolonged);
  module.def("with_sink", with_sink);
  module.def("walk", walk);
  module.def("spread_sums", spread_sums);
  module.def("spread_ranks", spread_ranks);
  bind_best_runs(module);
  module.def("tight_edges", tight_edges);
  module.attr("FIXED_ONE") = kFixedOne;
  module.def("shortlist", [](const Graph& graph, const std::vector<int64_t>& rewards,
                             const std::vector<int64_t>& discounts) {
    Shortlist edges = shortlist(graph, rewards, discounts);
    return std::pair(std::move(edges.choice), std::move(edges.alternatives));
  });
  module.def("alike", alike);
  module.def("longest_delay", delay);
  nb::class_<Word>(module, "Word").def(nb::init<Ints, int, std::vector<Ints>>());
  module.def("rank_of_word", rank_of_word);
  module.def("runs_on", [](const Graph& graph, const Word& word) {
    Runs runs = runs_on(graph, word);
    return std::pair(std::move(runs.graph), std::move(runs.state));
  });
}

}  // namespace quaksmt
