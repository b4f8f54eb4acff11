#include "labels/classes.hpp"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "labels/unite.hpp"

namespace quaksmt {
namespace {

constexpr int64_t kSpareSteps = 400'000, kStepsPerNode = 32;
constexpr int64_t kSpareEdges = 4'000'000, kEdgesPerEdge = 8;

// Edges whose label is the number of a guard.
struct Guarded {
  std::vector<Ints> guards;  // the labels of each
  std::vector<Edges> edges;
};

Guarded merge_parallel_edges(const std::vector<const Graph*>& graphs) {
  Guarded result;
  std::map<Ints, int> guard_of;
  const auto ends = [](const Edge& edge) {
    return std::tuple(edge.source, edge.target, edge.rank, edge.marks);
  };
  Ints labels;
  for (const Graph* graph : graphs) {
    Edges edges(graph->edges().begin(), graph->edges().end());
    std::ranges::stable_sort(edges, {}, ends);
    auto& merged = result.edges.emplace_back();
    for (size_t at = 0; at < edges.size();) {
      Edge& edge = merged.emplace_back(edges[at]);
      for (labels.clear(); at < edges.size() && ends(edges[at]) == ends(edge); ++at)
        labels.push_back(edges[at].label);
      const auto [entry, is_new] = guard_of.try_emplace(labels, guard_of.size());
      if (is_new) result.guards.push_back(labels);
      edge.label = entry->second;
    }
  }
  return result;
}

// Labels that no edge carries become true, so that they have no say in the order.
Diagram used_labels(const Formulas& formulas, const std::vector<Ints>& guards) {
  Ints roots(formulas.diagram.roots.size(), kTrue);
  for (const Ints& guard : guards)
    for (const int label : guard) roots[label] = formulas.diagram.roots[label];
  return extract(formulas.diagram.nodes, roots);
}

// The diagram that leads from a letter to the guards that it satisfies.
int classifier(Ordered& labels, const std::vector<Ints>& guards) {
  Bdd& bdd = labels.bdd;
  Ints parts;
  for (Ints guard : guards) {
    for (int& label : guard) label = labels.roots[label];
    parts.push_back(bdd.apply(Bdd::kAnd, bdd.fold(Bdd::kOr, std::move(guard)), bdd.token(parts.size())));
  }
  return bdd.any_of(parts);
}

struct Way {
  int leaf, letters;  // the letters that lead to the leaf, as a node
};
using Ways = std::vector<Way>;  // by leaf

Ways branch(Bdd& bdd, int proposition, std::span<const Way> low, std::span<const Way> high) {
  bdd.spend(low.size() + high.size());
  const auto next = [](std::span<const Way> ways) { return ways.empty() ? INT32_MAX : ways[0].leaf; };
  Ways both;
  while (!low.empty() || !high.empty()) {
    const int leaf = std::min(next(low), next(high));
    const auto take = [&](std::span<const Way>& ways) {
      return next(ways) == leaf ? std::exchange(ways, ways.subspan(1))[0].letters : kFalse;
    };
    both.push_back({leaf, bdd.make(proposition, take(low), take(high))});
  }
  return both;
}

Ways ways_to_leaves(Bdd& bdd, int root) {
  std::vector<Ways> from(std::max(root, kTrue) + 1);
  for (Ints path = {root}; !path.empty();) {
    const int node = path.back();
    const auto [proposition, low, high] = bdd[node];
    if (proposition != kLeaf && (from[low].empty() || from[high].empty())) {
      path.push_back(from[low].empty() ? low : high);
      continue;
    }
    from[node] = proposition == kLeaf ? Ways{{node, kTrue}} : branch(bdd, proposition, from[low], from[high]);
    path.pop_back();
  }
  return std::move(from[root]);
}

// The classes of each guard. Counts the edges over them first, so as to give up before building any.
std::vector<Ints> classes_by_guard(const Bdd& bdd, const Ways& classes, const Guarded& guarded,
                                   int64_t room) {
  Ints uses(guarded.guards.size());
  for (const auto& edges : guarded.edges)
    for (const Edge& edge : edges) ++uses[edge.label];
  std::vector<Ints> result(uses.size());
  for (int number = 0; number < classes.size(); ++number) {
    for (const int guard : bdd.members(classes[number].leaf)) {
      if ((room -= uses[guard]) < 0) throw TooComplex();
      result[guard].push_back(number);
    }
  }
  return result;
}

}  // namespace

Classes over_classes(const Formulas& formulas, const std::vector<const Graph*>& graphs) {
  int64_t edge_count = 0;
  for (const Graph* graph : graphs) {
    if (!graph || graph->labels() != formulas.diagram.roots.size())
      throw std::invalid_argument("a graph has other labels");
    edge_count += graph->edges().size();
  }
  const Guarded guarded = merge_parallel_edges(graphs);
  const Diagram used = used_labels(formulas, guarded.guards);
  Ordered labels = in_one_order(used, formulas.propositions, formulas.orders, kSpareSteps);
  Bdd& bdd = labels.bdd;
  bdd.allow(kSpareSteps + kStepsPerNode * (used.nodes.size() + guarded.guards.size()));
  const Ways classes = ways_to_leaves(bdd, classifier(labels, guarded.guards));
  const auto classes_of = classes_by_guard(bdd, classes, guarded, kSpareEdges + kEdgesPerEdge * edge_count);

  Ints roots;
  for (const Way& way : classes) roots.push_back(way.letters);
  Classes result{{formulas.propositions, extract(bdd.nodes(), roots), {bdd.order()}}, {}};
  for (size_t at = 0; at < graphs.size(); ++at) {
    Edges edges;
    for (const Edge& edge : guarded.edges[at])
      for (const int number : classes_of[edge.label])
        edges.push_back({number, edge.rank, edge.source, edge.target, edge.marks});
    result.graphs.emplace_back(graphs[at]->states(), classes.size(), std::move(edges),
                               graphs[at]->acceptance());
  }
  return result;
}

}  // namespace quaksmt
