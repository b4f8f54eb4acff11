#include "acceptance/cycles.hpp"

#include <algorithm>
#include <cassert>

#include "core/components.hpp"
#include "core/paths.hpp"

namespace quaksmt::acceptance {
namespace {

constexpr int kStepsPerCall = 20;  // what allocating costs, however small the component

// The disjuncts, with all that are a plain Inf as one, since their union is one goal.
std::vector<Condition> alternatives(const Condition& disjunction) {
  std::vector<Condition> plain, others;
  for (Condition& part : disjunction.parts(Op::kOr))
    (part.op() == Op::kInf ? plain : others).push_back(std::move(part));
  if (!plain.empty()) others.push_back(Condition::joined(Op::kOr, plain));
  return others;
}

// A cycle of the region from `start` that meets all its goals.
Ints tour(const Automaton& automaton, const Graph& region, const Goals& goals, int start) {
  Ints edges;
  Sets met;
  int state = start;
  const auto walk = [&](const EdgeTest& last) {
    for (const Edge& edge : path_to_edge(region, state, last)) {
      edges.push_back(edge.label);
      met |= automaton.marks[edge.rank];
      state = edge.target;
    }
  };
  for (const Sets& goal : goals)
    if ((met & goal).none())
      walk([&](const Edge& edge) { return (automaton.marks[edge.rank] & goal).any(); });
  if (edges.empty() || state != start) walk([&](const Edge& edge) { return edge.target == start; });
  assert(!edges.empty() && state == start);
  return edges;
}

Lasso run_through(const Automaton& automaton, const Region& region) {
  std::vector<bool> has_edge(automaton.edges.size()), has_state(automaton.states);
  for (const int edge : region.edges) has_edge[edge] = has_state[automaton.edges[edge].source] = true;
  const Graph graph = automaton.indexed();
  Lasso run;
  if (!has_state[0])
    for (const Edge& edge : path_to_edge(graph, 0, [&](const Edge& last) { return has_state[last.target]; }))
      run.stem.push_back(edge.label);
  const Graph inside = filtered(graph, [&](const Edge& edge) { return has_edge[edge.label]; });
  run.loop =
      tour(automaton, inside, region.goals, has_state[0] ? 0 : automaton.edges[run.stem.back()].target);
  return run;
}

}  // namespace

Ints Cycles::reachable() const {
  const Graph graph = automaton_.indexed();
  std::vector<bool> is_reached(graph.states());
  is_reached[0] = true;
  for (Ints rest = {0}; !rest.empty();) {
    const auto out = graph.out(rest.back());
    rest.pop_back();
    for (const Edge& edge : out) {
      if (!is_reached[edge.target]) rest.push_back(edge.target);
      is_reached[edge.target] = true;
    }
  }
  Ints edges;
  for (const Edge& edge : graph.edges())
    if (is_reached[edge.source]) edges.push_back(edge.label);
  return edges;
}

std::vector<Ints> Cycles::components(const Ints& edges) {
  budget_.spend(kStepsPerCall + 2 * edges.size());
  if (edges.empty()) return {};
  Ints states;
  const auto local = [&](int state) {
    if (local_[state] == kOutside) {
      local_[state] = states.size();
      states.push_back(state);
    }
    return local_[state];
  };
  Edges arcs(edges.size());
  for (int at = 0; at < edges.size(); ++at)
    arcs[at] = {at, 0, local(automaton_.edges[edges[at]].source), local(automaton_.edges[edges[at]].target)};
  for (const int state : states) local_[state] = kOutside;

  const Graph graph(states.size(), edges.size(), std::move(arcs));
  const Components parts = quaksmt::components(graph);
  std::vector<Ints> inside(parts.count);
  for (const Edge& arc : graph.given())
    if (parts.inside(arc)) inside[parts.of[arc.source]].push_back(edges[arc.label]);
  std::erase_if(inside, [](const Ints& part) { return part.empty(); });
  return inside;
}

Condition Cycles::simplified(const Condition& condition, const Ints& component) {
  budget_.spend(kStepsPerCall + component.size() + 2 * condition.terms.size());
  Sets possible, certain = Sets().set();
  for (const int edge : component) {
    possible |= automaton_.marks_of(edge);
    certain &= automaton_.marks_of(edge);
  }
  return condition.simplified(possible, certain);
}

void Cycles::cover_edges(const Ints& component, const Condition& condition, const Visitor& visit) {
  const auto if_all_edges_accept = [](const Task& task) -> std::optional<Goals> {
    // The condition is simplified, so the component meets each set that it names.
    if (!task.condition.holds(Sets().set())) return std::nullopt;
    Goals goals;
    for (const Term& term : task.condition.terms)
      if (term.op == Op::kInf) goals.push_back(Sets().set(term.value));
    return goals;
  };
  search(component, condition, if_all_edges_accept, visit);
}

void Cycles::cover_cycles(const Ints& component, const Condition& condition, const Visitor& visit) {
  search(component, condition, [](const Task& task) { return task.condition.goals(); }, visit);
}

std::optional<Region> Cycles::find(const Ints& component, const Condition& condition) {
  std::optional<Region> found;
  cover_edges(component, condition, [&](Region region) {
    found = std::move(region);
    return false;
  });
  return found;
}

void Cycles::search(const Ints& component, const Condition& condition, const Finish& finish,
                    const Visitor& visit) {
  std::vector<Task> tasks = {{std::make_shared<Ints>(component), condition}};
  while (!tasks.empty()) {
    Task task = std::move(tasks.back());
    tasks.pop_back();
    task.condition = simplified(task.condition, *task.component);
    if (task.condition.is_false()) continue;
    if (std::optional<Goals> goals = finish(task)) {
      if (!visit({*task.component, std::move(*goals)})) return;
    } else {
      branch(task, tasks);
    }
  }
}

void Cycles::branch(const Task& task, std::vector<Task>& tasks) {
  const auto add = [&](Condition condition) {
    budget_.spend(condition.terms.size());
    tasks.push_back({task.component, std::move(condition)});
  };
  if (task.condition.op() == Op::kOr) return void(std::ranges::for_each(alternatives(task.condition), add));

  std::vector<Condition> conjuncts = task.condition.parts(Op::kAnd);
  budget_.spend(2 * conjuncts.size());
  Sets forbidden;
  for (const Condition& conjunct : conjuncts)
    if (conjunct.op() == Op::kFin) forbidden.set(conjunct.terms[0].value);
  if (forbidden.any()) return avoid(forbidden, task, tasks);

  // A conjunct that the whole component breaks is taken apart first. So a Rabin condition beside a Streett
  // one costs one branch for each pair.
  auto nested =
      std::ranges::find_if(conjuncts, [](const Condition& part) { return !part.holds(Sets().set()); });
  if (nested == conjuncts.end()) {
    const auto fin = std::ranges::find(task.condition.terms, Op::kFin, &Term::op);
    if (fin != task.condition.terms.end()) {
      avoid(Sets().set(fin->value), task, tasks);
      return add(task.condition.without_fin(fin->value));
    }
    // Only Inf is left, but some conjunct is not one goal.
    nested = std::ranges::find_if(conjuncts, [](const Condition& part) { return !part.goals(); });
  }
  assert(nested != conjuncts.end());
  for (Condition& alternative : alternatives(*nested)) {
    *nested = std::move(alternative);
    add(Condition::joined(Op::kAnd, conjuncts));
  }
}

void Cycles::avoid(const Sets& sets, const Task& task, std::vector<Task>& tasks) {
  Ints rest = *task.component;
  std::erase_if(rest, [&](int edge) { return (automaton_.marks_of(edge) & sets).any(); });
  for (Ints& part : components(rest)) {
    Condition condition = simplified(task.condition, part);
    if (!condition.is_false())
      tasks.push_back({std::make_shared<Ints>(std::move(part)), std::move(condition)});
  }
}

std::optional<Lasso> accepting_run(const Automaton& automaton, Budget& budget) {
  Cycles cycles(automaton, budget);
  const std::vector<Ints> components = cycles.components(cycles.reachable());
  // The last ones are nearest to the initial state.
  for (auto component = components.rbegin(); component != components.rend(); ++component)
    if (const auto region = cycles.find(*component, automaton.condition))
      return run_through(automaton, *region);
  return std::nullopt;
}

}  // namespace quaksmt::acceptance
