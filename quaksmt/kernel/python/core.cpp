#include <stdexcept>

#include "core/checkpoint.hpp"
#include "core/components.hpp"
#include "core/job.hpp"
#include "python/bindings.hpp"

namespace quaksmt {
namespace {

using Columns = std::tuple<Ints, Ints, Ints, Ints>;

void construct(Graph* graph, int states, int labels, const Ints& label, const Ints& rank, const Ints& source,
               const Ints& target) {
  if (rank.size() != label.size() || source.size() != label.size() || target.size() != label.size())
    throw std::invalid_argument("the columns differ in length");
  Edges edges(label.size());
  for (size_t i = 0; i < edges.size(); ++i) edges[i] = {label[i], rank[i], source[i], target[i]};
  new (graph) Graph(states, labels, std::move(edges));
}

Columns columns(const Graph& graph) {
  const auto column = [&](int Edge::* field) {
    Ints values;
    values.reserve(graph.given().size());
    for (const Edge& edge : graph.given()) values.push_back(edge.*field);
    return values;
  };
  return {column(&Edge::label), column(&Edge::rank), column(&Edge::source), column(&Edge::target)};
}

std::vector<std::tuple<int, int, int>> out(const Graph& graph, int state) {
  if (state < 0 || state >= graph.states()) throw std::out_of_range("no such state");
  std::vector<std::tuple<int, int, int>> edges;
  for (const Edge& edge : graph.out(state)) edges.emplace_back(edge.label, edge.rank, edge.target);
  return edges;
}

Ints dead_ends(const Graph& graph) {
  Ints states;
  for (int state = 0; state < graph.states(); ++state)
    if (graph.out(state).empty()) states.push_back(state);
  return states;
}

Graph translated(const Graph& graph, int labels, int Edge::* field, const Ints& translation) {
  Edges edges = graph.given();
  for (Edge& edge : edges) edge.*field = translation.at(edge.*field);
  return {graph.states(), labels, std::move(edges)};
}

void bind_graph(nb::module_& module) {
  nb::class_<Graph>(module, "Graph")
      .def("__init__", construct)
      .def_prop_ro("states", &Graph::states)
      .def_prop_ro("labels", &Graph::labels)
      .def_prop_ro("edges", [](const Graph& graph) { return graph.given().size(); })
      .def("columns", columns)
      .def("out", out)
      .def("dead_ends", dead_ends)
      .def("is_deterministic", &Graph::is_deterministic)
      .def("relabelled",
           [](const Graph& graph, int labels, const Ints& new_label) {
             return translated(graph, labels, &Edge::label, new_label);
           })
      .def("reranked",
           [](const Graph& graph, const Ints& new_rank) {
             return translated(graph, graph.labels(), &Edge::rank, new_rank);
           })
      .def("__reduce__", [](const Graph& graph) {
        const auto [label, rank, source, target] = columns(graph);
        return nb::make_tuple(nb::type<Graph>(),
                              nb::make_tuple(graph.states(), graph.labels(), label, rank, source, target));
      });
  module.def("components", [](const Graph& graph) { return components(graph).of; });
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
  nb::class_<Job>(module, "Job")
      .def("run_until", &Job::run_until, nb::call_guard<nb::gil_scoped_release>())
      .def("cancel", &Job::cancel)
      .def_prop_ro("clock", &Job::clock)
      .def_prop_ro("size", &Job::size)
      .def("witness", [](Job& job) {
        Lasso lasso = job.witness();
        return std::pair(std::move(lasso.stem), std::move(lasso.loop));
      });
}

}  // namespace

void bind_core(nb::module_& module) {
  bind_graph(module);
  bind_checkpoints(module);
  bind_job(module);
}

}  // namespace quaksmt
