#include "inclusion/buchi.hpp"

#include <algorithm>

#include "core/id_table.hpp"
#include "core/paths.hpp"

namespace quaksmt {
namespace {

std::vector<Shape> shapes_of(const Graph& graph, const Components& parts) {
  std::vector<bool> marked(parts.count), unmarked(parts.count), chooses(parts.count);
  const Edge* previous = nullptr;
  for (const Edge& edge : graph.edges()) {
    if (!parts.inside(edge)) continue;
    const int part = parts.of[edge.source];
    (edge.rank > 0 ? marked : unmarked)[part] = true;
    if (previous && previous->source == edge.source && previous->label == edge.label) chooses[part] = true;
    previous = &edge;
  }
  std::vector<Shape> shapes(parts.count, Shape::kRejecting);
  for (int part = 0; part < parts.count; ++part)
    if (marked[part])
      shapes[part] = !unmarked[part] ? Shape::kWeak : chooses[part] ? Shape::kGeneral : Shape::kDeterministic;
  return shapes;
}

}  // namespace

Buchi::Buchi(Graph trimmed)
    : graph(std::move(trimmed)),
      parts(components(graph)),
      shapes(shapes_of(graph, parts)),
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
  const Edge marked = way.back();
  Ints stem;
  for (const Edge& edge : std::span(way).first(way.size() - 1)) stem.push_back(edge.label);
  Ints loop{marked.label};
  if (marked.target != marked.source)
    for (const Edge& edge :
         path_to_edge(loops, marked.target, [&](const Edge& e) { return e.target == marked.source; }))
      loop.push_back(edge.label);
  return {std::move(stem), std::move(loop)};
}

Ints Buchi::accepting_starts(const Ints& starts, const Ints& loop, Meter& meter) const {
  Numbering<IntPair> places;  // a state, and a position in the loop
  for (int state : starts) places.add({state, 0});
  std::vector<Edge> edges;
  for (int place = 0; place < places.size(); ++place) {
    const auto [state, position] = places[place];
    const int next = (position + 1) % loop.size();
    const auto moves = graph.out(state, loop[position]);
    for (const Edge& edge : moves)
      edges.push_back({0, edge.rank, place, places.add({edge.target, next}).first});
    meter.spend(80 + 80 * moves.size());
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
