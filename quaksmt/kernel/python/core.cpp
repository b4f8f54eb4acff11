#include <algorithm>
#include <stdexcept>

#include "core/checkpoint.hpp"
#include "core/components.hpp"
#include "core/id_table.hpp"
#include "core/job.hpp"
#include "core/subgraph.hpp"
#include "python/bindings.hpp"

namespace quaksmt {
namespace {

DescribedAcceptance described(const Graph& graph) {
  std::vector<std::pair<int, int>> terms;
  for (const auto& [op, value] : graph.acceptance()->condition) terms.emplace_back(int(op), value);
  return {std::move(terms), graph.acceptance()->marks, graph.rejects()};
}

void construct(Graph* graph, int states, int labels, const Ints& label, const Ints& rank, const Ints& source,
               const Ints& target, const std::optional<Ints>& marks,
               const std::optional<DescribedAcceptance>& acceptance) {
  const size_t size = label.size();
  if (rank.size() != size || source.size() != size || target.size() != size ||
      (marks && marks->size() != size))
    throw std::invalid_argument("the columns differ in length");
  Edges edges(size);
  for (size_t i = 0; i < size; ++i)
    edges[i] = {label[i], rank[i], source[i], target[i], marks ? (*marks)[i] : 0};
  new (graph) Graph(states, labels, std::move(edges),
                    acceptance ? acceptance_of(*acceptance)
                    : marks    ? Acceptance::buchi()
                               : Acceptance::plain());
}

Graph with_marks(const Graph& graph, const Ints& marks,
                 const std::optional<DescribedAcceptance>& acceptance) {
  if (marks.size() != graph.given().size()) throw std::invalid_argument("an edge has no marks");
  auto next = marks.begin();
  return graph.rewritten(acceptance ? acceptance_of(*acceptance) : Acceptance::buchi(),
                         [&](Edge& edge) { edge.marks = *next++; });
}

Graph as_plain(const Graph& graph) {
  return graph.is_plain() ? graph : graph.rewritten(Acceptance::plain(), [](Edge& edge) { edge.marks = 0; });
}

Graph without_sink(const Graph& graph) {
  return graph.rewritten(Acceptance::buchi(), [](Edge& edge) { edge.marks = 1; });
}

std::vector<std::tuple<int, int, int, int>> out(const Graph& graph, int state) {
  if (state < 0 || state >= graph.states()) throw std::out_of_range("no such state");
  std::vector<std::tuple<int, int, int, int>> edges;
  for (const Edge& edge : graph.out(state))
    edges.emplace_back(edge.label, edge.rank, edge.target, edge.marks);
  return edges;
}

Ints dead_ends(const Graph& graph) {
  Ints states;
  for (int state = 0; state < graph.states(); ++state)
    if (graph.out(state).empty()) states.push_back(state);
  return states;
}

bool has_unequal_twins(const Graph& graph) {
  return std::ranges::any_of(graph.given(), [&](const Edge& edge) {
    checkpoint(20);
    return std::ranges::any_of(graph.out(edge.source, edge.label), [&](const Edge& other) {
      return other.target == edge.target && (other.rank != edge.rank || other.marks != edge.marks);
    });
  });
}

Graph relabelled(const Graph& graph, int labels, const Ints& new_label) {
  Edges edges = graph.given();
  for (Edge& edge : edges) edge.label = new_label.at(edge.label);
  return {graph.states(), labels, std::move(edges), graph.acceptance()};
}

Graph reranked(const Graph& graph, const Ints& new_rank) {
  return graph.rewritten(graph.acceptance(), [&](Edge& edge) { edge.rank = new_rank.at(edge.rank); });
}

Graph ranked_by_label(const Graph& graph, const Ints& ranks) {
  return graph.rewritten(graph.acceptance(), [&](Edge& edge) { edge.rank = ranks.at(edge.label); });
}

Graph with_ranks(const Graph& graph, const Ints& ranks) {
  if (ranks.size() != graph.given().size()) throw std::invalid_argument("an edge has no rank");
  auto next = ranks.begin();
  return graph.rewritten(graph.acceptance(), [&](Edge& edge) { edge.rank = *next++; });
}

std::tuple<Graph, Ints, Ints> by_types(const Graph& graph) {
  Numbering<IntPair> types;
  Graph typed = graph.rewritten(graph.acceptance(),
                                [&](Edge& edge) { edge.rank = types.add({edge.rank, edge.marks}).first; });
  Ints ranks, marks;
  for (int type = 0; type < types.size(); ++type)
    ranks.push_back(types[type].first), marks.push_back(types[type].second);
  return {std::move(typed), std::move(ranks), std::move(marks)};
}

Graph split(const Graph& graph, int labels, const std::vector<Ints>& new_labels) {
  Edges edges;
  for (const Edge& edge : graph.given()) {
    checkpoint(10 * new_labels.at(edge.label).size());
    for (const int label : new_labels[edge.label]) edges.emplace_back(edge).label = label;
  }
  return {graph.states(), labels, std::move(edges), graph.acceptance()};
}

void construct_subgraph(Subgraph* part, const Graph& whole, std::optional<Ints> places) {
  if (!places) {
    places.emplace(whole.given().size());
    std::iota(places->begin(), places->end(), 0);
  }
  new (part) Subgraph(whole, *places);
}

void bind_graph(nb::module_& module) {
  using namespace nb::literals;
  nb::class_<Graph>(module, "Graph")
      .def("__init__", construct, "states"_a, "labels"_a, "label"_a, "rank"_a, "source"_a, "target"_a,
           "marks"_a = nb::none(), "acceptance"_a = nb::none())
      .def_prop_ro("states", &Graph::states)
      .def_prop_ro("labels", &Graph::labels)
      .def_prop_ro("edges", [](const Graph& graph) { return graph.given().size(); })
      .def_prop_ro("acceptance", described)
      .def_prop_ro("rejects", &Graph::rejects)
      .def_prop_ro("is_plain", &Graph::is_plain)
      .def_prop_ro("is_buchi", &Graph::is_buchi)
      .def("accepts_every_run", &Graph::accepts_every_run)
      .def("columns", [](const Graph& graph) { return columns(graph.given()); })
      .def("marks", [](const Graph& graph) { return column(graph.given(), &Edge::marks); })
      .def("out", out)
      .def("dead_ends", dead_ends)
      .def("is_deterministic", &Graph::is_deterministic)
      .def("missing_edges", &Graph::missing_edges)
      .def("has_unequal_twins", has_unequal_twins)
      .def("relabelled", relabelled)
      .def("split", split)
      .def("reranked", reranked)
      .def("by_types", by_types)
      .def("ranked_by_label", ranked_by_label)
      .def("with_ranks", with_ranks)
      .def("with_marks", with_marks, "marks"_a, "acceptance"_a = nb::none())
      .def("with_marks_as_ranks", &Graph::with_marks_as_ranks)
      .def("as_plain", as_plain)
      .def("without_sink", without_sink)
      .def("__reduce__", [](const Graph& graph) {
        const auto [label, rank, source, target] = columns(graph.given());
        return nb::make_tuple(nb::type<Graph>(),
                              nb::make_tuple(graph.states(), graph.labels(), label, rank, source, target,
                                             column(graph.given(), &Edge::marks), described(graph)));
      });
  module.def("components", [](const Graph& graph) { return components(graph).of; });
  nb::class_<Subgraph>(module, "Subgraph")
      .def("__init__", construct_subgraph, "whole"_a, "places"_a = nb::none())
      .def_prop_ro("graph", [](const Subgraph& part) { return part.graph(); })
      .def_prop_ro("ranks", [](const Subgraph& part) { return part.ranks(); })
      .def("components", &Subgraph::components)
      .def("walk", &Subgraph::walk);
  module.def("labels_by_rank", labels_by_rank);
}

// Python's `checkpoint`. It is never released, since a daemon thread may call it while Python exits.
nb::handle scheduler;

void ask_scheduler() {
  const nb::gil_scoped_acquire interpreter;
  if (PyErr_CheckSignals() != 0) throw nb::python_error();
  if (scheduler) scheduler();
}

void bind_checkpoints(nb::module_& module) {
  checkpoints::elsewhere = ask_scheduler;
  module.def("call_at_checkpoints", [](nb::callable check) { scheduler = check.release(); });
}

void bind_job(nb::module_& module) {
  nb::enum_<Status>(module, "Status")
      .value("RUNNING", Status::kRunning)
      .value("PROVED", Status::kProved)
      .value("REFUTED", Status::kRefuted)
      .value("GAVE_UP", Status::kGaveUp);
  // A job may be waiting for the interpreter, so that is let go before the job is waited for.
  nb::class_<Job>(module, "Job")
      .def("run_until", &Job::run_until, nb::arg("clock"), nb::arg("may_lead") = true,
           nb::call_guard<nb::gil_scoped_release>())
      .def("run_freely", &Job::run_freely, nb::call_guard<nb::gil_scoped_release>())
      .def("cancel", &Job::cancel, nb::call_guard<nb::gil_scoped_release>())
      .def_prop_ro("clock", &Job::clock)
      .def_prop_ro("size", &Job::size)
      .def("witness", [](Job& job) {
        Lasso lasso = job.witness();
        return std::pair(std::move(lasso.stem), std::move(lasso.loop));
      });
}

}  // namespace

Acceptance::Shared acceptance_of(const DescribedAcceptance& described) {
  const auto& [pairs, marks, rejects] = described;
  std::vector<Acceptance::Term> terms;
  for (const auto& [op, value] : pairs) terms.push_back({Acceptance::Op(op), value});
  return Acceptance::of(std::move(terms), marks, rejects ? Missing::kReject : Missing::kSink);
}

Ints column(std::span<const Edge> edges, int Edge::* field) {
  Ints values;
  values.reserve(edges.size());
  for_each_checked(edges, [&](const Edge& edge) { values.push_back(edge.*field); });
  return values;
}

Columns columns(std::span<const Edge> edges) {
  return {column(edges, &Edge::label), column(edges, &Edge::rank), column(edges, &Edge::source),
          column(edges, &Edge::target)};
}

void bind_core(nb::module_& module) {
  bind_graph(module);
  bind_checkpoints(module);
  bind_job(module);
}

}  // namespace quaksmt
