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

Lasso run_through(const Graph& graph, const Cycles& cycles, const Region& region) {
  std::vector<bool> is_in_region(graph.given().size());
  for (const int edge : region.edges) is_in_region[edge] = true;
  const auto inside = [&](const Edge& edge) { return is_in_region[edge.label]; };
  std::vector<EdgeTest> goals;
  for (const Sets& goal : region.goals)
    goals.push_back([&](const Edge& edge) { return (cycles.marks_of(edge.label) & goal).any(); });

  const Graph places = indexed(graph);
  Edges stem = path_to_edge(places, 0, inside);
  Edges loop =
      goals.empty() ? Edges{stem.back()} : path_to_edge(places, stem.back().source, goals[0], inside);
  stem.pop_back();
  stem.insert(stem.end(), loop.begin(), loop.end() - 1);
  Lasso run{labels_of(stem), labels_of(cycle_from(places, loop.back(), inside, goals))};
  for (Ints* part : {&run.stem, &run.loop})
    for (int& place : *part) place = graph.given()[place].label;
  return run;
}

}  // namespace

Ints Cycles::reachable() const {
  const Graph places = indexed(graph_);
  const std::vector<bool> is_reached = quaksmt::reachable(places);
  Ints edges;
  for (const Edge& edge : places.edges())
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
    arcs[at] = {at, 0, local(graph_.given()[edges[at]].source), local(graph_.given()[edges[at]].target)};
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
    possible |= marks_of(edge);
    certain &= marks_of(edge);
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
  std::erase_if(rest, [&](int edge) { return (marks_of(edge) & sets).any(); });
  for (Ints& part : components(rest)) {
    Condition condition = simplified(task.condition, part);
    if (!condition.is_false())
      tasks.push_back({std::make_shared<Ints>(std::move(part)), std::move(condition)});
  }
}

std::optional<Lasso> accepting_run(const Graph& graph) {
  Budget budget(graph.given().size());
  Cycles cycles(graph, budget);
  const std::vector<Ints> components = cycles.components(cycles.reachable());
  // The last ones are nearest to the initial state.
  for (auto component = components.rbegin(); component != components.rend(); ++component)
    if (const auto region = cycles.find(*component, cycles.condition()))
      return run_through(graph, cycles, *region);
  return std::nullopt;
}

}  // namespace quaksmt::acceptance
