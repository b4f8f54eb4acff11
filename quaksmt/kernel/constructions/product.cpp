#include "constructions/product.hpp"

#include <algorithm>
#include <new>

#include "constructions/formula_builder.hpp"
#include "constructions/grouping.hpp"
#include "core/checkpoint.hpp"
#include "core/id_table.hpp"
#include "core/sorted.hpp"

namespace quaksmt {
namespace {

constexpr size_t kMaxEdges = 1 << 30;  // keeps the numbers of edges and states within an int
constexpr size_t kMostPrefetched = 64;

struct Operand {
  explicit Operand(const Graph& graph) : edges(graph.given()), out(by_source(graph)) {
    const auto key = [&](int edge) { return std::pair(label(edge), edge); };
    for (int state = 0; state < graph.states(); ++state) std::ranges::sort(out[state], {}, key);
  }
  int label(int edge) const { return edges[edge].label; }

  const Edges& edges;
  Grouping out;  // by label
};

Origins unzipped(const Numbering<IntPair>& pairs) {
  Origins origins;
  for (int number = 0; number < pairs.size(); ++number) {
    origins.first.push_back(pairs[number].first);
    origins.second.push_back(pairs[number].second);
  }
  return origins;
}

class Builder {
 public:
  Builder(const Graph& first, const Graph& second, size_t enough_edges)
      : first_(first), second_(second), enough_edges_(enough_edges) {
    states_.add({0, 0});
  }

  Product over_letters(int labels) && {
    for (int source = 0; source < states_.size() && edges_.size() < enough_edges_; ++source) {
      prefetch_after(source);
      const std::span<const int> others = second_.out[states_[source].second];
      const auto label_of = [&](int edge) { return second_.label(edge); };
      for (const int mine : first_.out[states_[source].first]) {
        checkpoint(20);
        const int label = first_.label(mine);
        for (const int theirs : with_key(others, label, label_of)) add(source, label, mine, theirs);
      }
    }
    return finished(labels, std::nullopt);
  }

  Product over_propositions(const Formulas& formulas) && {
    FormulaBuilder guards(formulas);
    for (int source = 0; source < states_.size() && edges_.size() < enough_edges_; ++source) {
      prefetch_after(source);
      const auto [left, right] = states_[source];
      for (const int mine : first_.out[left]) {
        for (const int theirs : second_.out[right]) {
          const int guard =
              guards.both(guards.node_of(first_.label(mine)), guards.node_of(second_.label(theirs)));
          if (guard != kFalse) add(source, guard, mine, theirs);
        }
      }
    }
    Formulas table = guards.tabulated(edges_);
    const int labels = table.diagram.roots.size();
    return finished(labels, std::move(table));
  }

 private:
  // The pairs that come next need their edges, and then the slots of the targets that those lead to.
  [[gnu::always_inline]] void prefetch_after(int source) const {
    first_.out.prefetch(first_.edges, [&](int steps) { return ahead(states_, source, steps + 4).first; });
    second_.out.prefetch(second_.edges, [&](int steps) { return ahead(states_, source, steps + 4).second; });
    const auto [left, right] = ahead(states_, source, 4);
    if (first_.out[left].size() * second_.out[right].size() > kMostPrefetched) return;
    for (const int mine : first_.out[left])
      for (const int theirs : second_.out[right])
        if (first_.label(mine) == second_.label(theirs))
          states_.prefetch({first_.edges[mine].target, second_.edges[theirs].target});
  }

  void add(int source, int label, int mine, int theirs) {
    checkpoint(50);
    if (edges_.size() == kMaxEdges) throw std::bad_alloc();
    const Edge &left = first_.edges[mine], &right = second_.edges[theirs];
    const int rank = ranks_.add({left.rank, right.rank}).first;
    edges_.push_back({label, rank, source, states_.add({left.target, right.target}).first});
    edge_origins_.first.push_back(mine);
    edge_origins_.second.push_back(theirs);
  }

  Product finished(int labels, std::optional<Formulas> formulas) {
    return {Graph(states_.size(), labels, std::move(edges_)), std::move(formulas), unzipped(states_),
            unzipped(ranks_), std::move(edge_origins_)};
  }

  Operand first_, second_;
  const size_t enough_edges_;
  Numbering<IntPair> states_, ranks_;
  Edges edges_;
  Origins edge_origins_;
};

}  // namespace

Product product(const Graph& first, const Graph& second, const Formulas* formulas, size_t enough_edges) {
  if (first.labels() != second.labels()) throw std::invalid_argument("the graphs have different labels");
  if (formulas) return Builder(first, second, enough_edges).over_propositions(*formulas);
  return Builder(first, second, enough_edges).over_letters(first.labels());
}

}  // namespace quaksmt
