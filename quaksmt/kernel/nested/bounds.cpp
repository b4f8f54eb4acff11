#include "nested/bounds.hpp"

#include <cassert>
#include <queue>
#include <stdexcept>

#include "core/checkpoint.hpp"
#include "core/components.hpp"
#include "core/paths.hpp"

namespace quaksmt::nested {

Sum in_range(__int128 sum) {
  if (sum < -kLargestSum || sum > kLargestSum) throw std::overflow_error("a sum is too large");
  return sum;
}

void Counter::require_fit(const Nest& nest) const {
  if (weights.size() < nest.ranks() || low >= goal || goal > high)
    throw std::invalid_argument("a counter is malformed");
  for (Sum number : weights) in_range(number);
  for (Sum number : {low, high}) in_range(number);
}

Needs::Needs(const Nest& nest) : Needs(nest, {Sums(nest.ranks(), 0), -1, 0, 0}, nest.useful_steps()) {}

// Backwards from the stops. Components are finished one by one, so only cycles revisit a node.
Needs::Needs(const Nest& nest, const Counter& counter, const StepSet& allowed)
    : needs_(nest.product().states()) {
  counter.require_fit(nest);
  using Turn = std::tuple<int, int64_t, int>;  // component, arrival, node
  std::priority_queue<Turn, std::vector<Turn>, std::greater<>> turns;
  std::vector<bool> is_queued(needs_.size());
  int64_t arrivals = 0;
  const auto offer_before = [&](int node, Need need) {
    for (const Edge& edge : nest.backwards().out(node)) {
      checkpoint(30);
      const Need offer{std::clamp(need.count - counter.weights[edge.rank], counter.low + 1, counter.high),
                       need.distance + (need.distance < INT32_MAX)};
      if (!allowed[edge.label] || offer >= needs_[edge.target]) continue;
      needs_[edge.target] = offer;
      if (!is_queued[edge.target]) turns.emplace(nest.component(edge.target), arrivals++, edge.target);
      is_queued[edge.target] = true;
    }
  };
  for (int node = 0; node < needs_.size(); ++node)
    if (nest.can_stop(node)) offer_before(node, {counter.goal, 0});
  while (!turns.empty()) {
    const int node = std::get<2>(turns.top());
    turns.pop();
    is_queued[node] = false;
    offer_before(node, needs_[node]);
  }
}

Gains::Gains(const Nest& nest, Sums weights, bool is_recurring)
    : nest_(nest),
      weights_(std::move(weights)),
      allowed_(nest.fair_steps(nest.useful_steps(), is_recurring)),
      graph_(filtered(nest.product(),
                      [&](const Edge& edge) { return allowed_[edge.label] && !nest.is_twin(edge.source); })),
      component_(components(graph_).of),
      gain_(graph_.states(), kImpossible) {
  if (weights_.size() < nest.ranks() || in_range(std::ranges::min(weights_)) < 0)
    throw std::invalid_argument("each rank needs a weight that is not negative");
  in_range(std::ranges::max(weights_));
  std::vector<bool> has_gaining_cycle(gain_.size());
  Edges exits;
  for (int node = 0; node < graph_.states(); ++node)
    if (nest.can_stop(node)) gain_[component_[node]] = 0;
  for (const Edge& edge : graph_.edges()) {
    if (component_[edge.source] != component_[edge.target])
      exits.push_back(edge);
    else if (weights_[edge.rank] > 0)
      has_gaining_cycle[component_[edge.source]] = true;
  }
  std::ranges::sort(exits, {}, [&](const Edge& edge) { return component_[edge.source]; });
  auto exit = exits.begin();
  for (int part = 0; part < gain_.size(); ++part) {
    checkpoint();
    for (; exit != exits.end() && component_[exit->source] == part; ++exit)
      gain_[part] = std::max(gain_[part], through(*exit));
    if (has_gaining_cycle[part] && gain_[part] != kImpossible) gain_[part] = kUnbounded;
  }
}

Sum Gains::through(const Edge& edge) const {
  const Sum rest = from(edge.target);
  return rest == kImpossible || rest == kUnbounded ? rest : in_range(rest + weights_[edge.rank]);
}

// The label is -1 if no call can stop.
Edge Gains::best_first_edge() const {
  Edge best{-1, 0, 0, 0};
  for (int step = 0; step < allowed_.size(); ++step) {
    if (!allowed_[step] || nest_.steps()[step].child == 0) continue;
    for (const Edge& edge : graph_.out(nest_.entry(step), step))
      if (through(edge) > (best.label < 0 ? kImpossible : through(best))) best = edge;
  }
  return best;
}

Sum Gains::of_any_call() const {
  const Edge best = best_first_edge();
  return best.label < 0 ? kImpossible : through(best);
}

std::optional<Pump> Gains::pump() const {
  if (of_any_call() != kUnbounded) return {};
  Pump pump;
  int node = -1;
  const auto follow = [&](const Edges& path, Ints& steps) {
    assert(!path.empty());
    for (const Edge& edge : path) steps.push_back(edge.label);
    node = path.back().target;
  };
  const auto walk = [&](const EdgeTest& goal, Ints& steps) {
    follow(path_to_edge(graph_, node, goal), steps);
  };
  follow({best_first_edge()}, pump.before);
  const auto gains_in_a_cycle = [&](const Edge& edge) {
    return component_[edge.source] == component_[edge.target] && weights_[edge.rank] > 0 &&
           from(edge.target) == kUnbounded;
  };
  Edges way_in = path_to_edge(graph_, node, gains_in_a_cycle);
  const Edge gaining = way_in.back();
  way_in.pop_back();
  if (!way_in.empty()) follow(way_in, pump.before);
  follow({gaining}, pump.cycle);
  if (node != gaining.source)
    walk([&](const Edge& edge) { return edge.target == gaining.source; }, pump.cycle);
  if (!nest_.can_stop(node)) walk([&](const Edge& edge) { return nest_.can_stop(edge.target); }, pump.after);
  return pump;
}

}  // namespace quaksmt::nested
