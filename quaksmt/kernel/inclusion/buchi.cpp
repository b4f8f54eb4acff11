#include "inclusion/buchi.hpp"

#include <algorithm>
#include <cassert>

#include "core/id_table.hpp"
#include "core/paths.hpp"

namespace quaksmt {
namespace {

// Can one letter lead from the state to two states of its component?
bool has_choice(const Graph& graph, const Components& parts, int state, const Buchi::Overlap& overlap) {
  const auto out = graph.out(state);
  for (auto edge = out.begin(); edge != out.end(); ++edge) {
    if (!parts.inside(*edge)) continue;
    for (auto other = edge + 1; other != out.end() && (overlap || other->label == edge->label); ++other)
      if (parts.inside(*other) && other->target != edge->target &&
          (!overlap || overlap(edge->label, other->label)))
        return true;
  }
  return false;
}

std::vector<Shape> shapes_of(const Graph& graph, const Components& parts, const Buchi::Overlap& overlap) {
  std::vector<bool> marked(parts.count), unmarked(parts.count), chooses(parts.count);
  for (const Edge& edge : graph.edges())
    if (parts.inside(edge)) (edge.rank > 0 ? marked : unmarked)[parts.of[edge.source]] = true;
  for (int state = 0; state < graph.states(); ++state)
    if (const int part = parts.of[state]; marked[part] && unmarked[part] && !chooses[part])
      chooses[part] = has_choice(graph, parts, state, overlap);
  std::vector<Shape> shapes(parts.count, Shape::kRejecting);
  for (int part = 0; part < parts.count; ++part)
    if (marked[part])
      shapes[part] = !unmarked[part] ? Shape::kWeak : chooses[part] ? Shape::kGeneral : Shape::kDeterministic;
  return shapes;
}

}  // namespace

Buchi::Buchi(Graph trimmed, const Overlap& overlap)
    : graph(std::move(trimmed)),
      parts(components(graph)),
      shapes(shapes_of(graph, parts, overlap)),
      loops(filtered(graph,
                     [&](const Edge& edge) { return parts.inside(edge) && can_loop_at(edge.source); })) {}

std::vector<bool> Buchi::states_of(Shape shape) const {
  std::vector<bool> member(graph.states());
  for (int state = 0; state < graph.states(); ++state) member[state] = shape_at(state) == shape;
  return member;
}

Graph Buchi::marked_edges() const {
  return filtered(loops, [](const Edge& edge) { return edge.rank > 0; });
}

bool Buchi::is_weak() const { return std::ranges::max(shapes) <= Shape::kWeak; }

bool Buchi::is_safety() const {
  return std::ranges::all_of(graph.edges(),
                             [&](const Edge& edge) { return edge.rank > 0 || !parts.inside(edge); });
}

Lasso Buchi::word_from(int state) const {
  const auto way = path_to_edge(graph, state, [](const Edge& edge) { return edge.rank > 0; });
  assert(!way.empty());
  return {labels_of(std::span(way).first(way.size() - 1)), labels_of(cycle_from(loops, way.back(), {}))};
}

Ints Buchi::accepting_starts(const Ints& starts, const Ints& loop, const Guards& guards, Meter& meter) const {
  Numbering<IntPair> places;  // a state, and a position in the loop
  for (int state : starts) places.add({state, 0});
  Edges edges;
  for (int place = 0; place < places.size(); ++place) {
    const auto [state, position] = places[place];
    const int next = (position + 1) % loop.size();
    const auto moves = guards.candidates(graph, state, loop[position]);
    const size_t before = edges.size();
    for (const Edge& edge : moves)
      if (guards.admits(edge.label, loop[position]))
        edges.push_back({0, edge.rank, place, places.add({edge.target, next}).first});
    meter.spend(80 + 4 * moves.size() + 76 * (edges.size() - before));
  }
  const Graph product(places.size() + 1, 1, std::move(edges));
  const Components cycles = components(product);
  const auto accepts =
      leading_to(product, [&](const Edge& edge) { return edge.rank > 0 && cycles.inside(edge); });
  Ints accepting;
  for (size_t place = 0; place < starts.size(); ++place)
    if (accepts[place]) accepting.push_back(starts[place]);
  return accepting;
}

}  // namespace quaksmt
