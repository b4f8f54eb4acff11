#include <stdexcept>

#include "fair/marks.hpp"
#include "fair/threshold.hpp"
#include "python/bindings.hpp"

namespace quaksmt {
namespace {

using fair::Fairness;

std::optional<std::tuple<Ints, Ints, Ints>> parts_of(std::optional<fair::Run> run) {
  if (!run) return {};
  return std::tuple(std::move(run->stem), std::move(run->loop), std::move(run->detour));
}

std::tuple<Ints, Ints, Ints, Ints> columns_at(const Graph& graph, const Ints& places) {
  Ints label, rank, source, target;
  for (int place : places) {
    if (place < 0 || place >= graph.edges().size()) throw std::out_of_range("no such edge");
    const Edge& edge = graph.edges()[place];
    label.push_back(edge.label), rank.push_back(edge.rank);
    source.push_back(edge.source), target.push_back(edge.target);
  }
  return {std::move(label), std::move(rank), std::move(source), std::move(target)};
}

}  // namespace

void bind_fair(nb::module_& module) {
  module.def("with_marks", fair::with_marks);
  module.def("columns_at", columns_at);
  nb::class_<Fairness>(module, "Fairness")
      .def(nb::init<const Graph&>(), nb::keep_alive<1, 2>())
      .def("is_useful",
           [](const Fairness& self, int state) {
             if (state < 0 || state >= self.graph().states()) throw std::out_of_range("no such state");
             return self.is_useful(state);
           })
      .def("best", &Fairness::best)
      .def("run", [](const Fairness& self, Basic kind, int rank) { return parts_of(self.run(kind, rank)); })
      .def("run_with_detour",
           [](const Fairness& self, int rank) { return parts_of(self.run_with_detour(rank)); })
      .def("recurring", &Fairness::recurring)
      .def("useful", &Fairness::useful)
      .def("reaching", fair::reaching);
}

}  // namespace quaksmt
