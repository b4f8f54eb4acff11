#include "nested/nest.hpp"

#include <algorithm>
#include <stdexcept>

#include "constructions/bisimulation.hpp"
#include "core/checkpoint.hpp"
#include "core/components.hpp"
#include "core/id_table.hpp"
#include "core/paths.hpp"

namespace quaksmt::nested {
namespace {

std::vector<Step> steps_of(const Graph& parent, const Ints& is_final, int children) {
  if (is_final.size() != parent.given().size()) throw std::invalid_argument("each step is final or not");
  std::vector<Step> steps;
  for (const Edge& edge : parent.given()) {
    if (edge.rank > children) throw std::invalid_argument("a step calls no child");
    steps.push_back({edge.label, edge.rank, edge.source, edge.target, is_final[steps.size()] != 0});
  }
  return steps;
}

Graph by_number(int states, const std::vector<Step>& steps) {
  Edges edges;
  for (const Step& step : steps) edges.push_back({int(edges.size()), 0, step.source, step.target});
  return {states, int(steps.size()), std::move(edges)};
}

// Classes of states from which the same words lead to a first stop. Class 0 is the states that can stop.
Ints stopping_classes(const Graph& children, const Ints& can_stop) {
  Edges edges;
  for (int state = 0; state < children.states(); ++state) {
    if (can_stop[state]) edges.push_back({children.labels(), 0, state, state});
    for (const Edge& edge : children.out(state))
      if (!can_stop[state]) edges.push_back({edge.label, 0, state, edge.target});
  }
  Ints classes = bisimulation(Graph(children.states(), children.labels() + 1, std::move(edges)));
  for (int state = 0; state < children.states(); ++state)
    classes[state] = can_stop[state] ? 0 : classes[state] + 1;
  return classes;
}

// The children, and after them the states of `classes`.
Graph with_twins(const Graph& children, const Ints& classes) {
  const int first = children.states();
  Edges edges(children.edges().begin(), children.edges().end());
  for (const Edge& edge : children.edges())
    if (classes[edge.source] != 0)
      edges.push_back({edge.label, 0, first + classes[edge.source], first + classes[edge.target]});
  return {2 * first + 1, children.labels(), std::move(edges)};
}

}  // namespace

Nest::Nest(const Graph& parent, const Ints& is_final, const Graph& children, const Ints& can_stop,
           const Ints& starts)
    : steps_(steps_of(parent, is_final, starts.size())), parent_(by_number(parent.states(), steps_)) {
  const auto is_state = [&](int state) { return 0 <= state && state < children.states(); };
  if (can_stop.size() != children.states() || !std::ranges::all_of(starts, is_state))
    throw std::invalid_argument("the children are malformed");
  for (const Edge& edge : children.edges()) ranks_ = std::max(ranks_, edge.rank + 1);
  useful_.assign(steps_.size(), true);
  useful_ = fair_steps(useful_, /*is_recurring=*/false);
  build_product(children, can_stop, starts);
}

StepSet Nest::fair_steps(const StepSet& allowed, bool is_recurring) const {
  checkpoint(100 * steps_.size());
  const Graph graph = filtered(parent_, [&](const Edge& edge) { return allowed[edge.label]; });
  const Components parts = components(graph);
  std::vector<bool> has_final(parts.count), has_call(parts.count);
  for (const Edge& edge : graph.edges()) {
    if (!parts.inside(edge)) continue;
    if (steps_[edge.label].is_final) has_final[parts.of[edge.source]] = true;
    if (steps_[edge.label].child != 0) has_call[parts.of[edge.source]] = true;
  }
  const auto recurs = [&](const Edge& edge) {
    return parts.inside(edge) && has_final[parts.of[edge.source]] && has_call[parts.of[edge.source]];
  };
  StepSet fair(steps_.size());
  if (is_recurring) {
    for (const Edge& edge : graph.edges()) fair[edge.label] = recurs(edge);
    return fair;
  }
  const std::vector<bool> is_live = leading_to(graph, recurs), is_reached = reachable(graph);
  for (const Edge& edge : graph.edges()) fair[edge.label] = is_reached[edge.source] && is_live[edge.target];
  return fair;
}

void Nest::build_product(const Graph& children, const Ints& can_stop, const Ints& starts) {
  const int first_twin = children.states();
  const Ints classes = stopping_classes(children, can_stop);
  const Graph both = with_twins(children, classes);

  Numbering<IntPair> nodes;
  nodes.add({0, first_twin});  // a graph needs a state
  entry_.assign(steps_.size(), -1);
  for (int step = 0; step < steps_.size(); ++step)
    if (useful_[step] && steps_[step].child != 0)
      entry_[step] = nodes.add({steps_[step].source, starts[steps_[step].child - 1]}).first;

  Edges edges;
  for (int node = 0; node < nodes.size(); ++node) {
    const auto [state, own] = nodes[node];
    can_stop_.push_back(own < first_twin ? can_stop[own] : own == first_twin);
    twin_.push_back(own < first_twin ? nodes.add({state, first_twin + classes[own]}).first : node);
    for (const Edge& step : steps_from(state)) {
      checkpoint();
      if (!useful_[step.label]) continue;
      for (const Edge& edge : both.out(own, steps_[step.label].label))
        edges.push_back({step.label, edge.rank, node, nodes.add({step.target, edge.target}).first});
    }
  }
  product_ = Graph(nodes.size(), steps_.size(), std::move(edges));
  backwards_ = product_.reversed();
  component_ = components(product_).of;
}

}  // namespace quaksmt::nested
