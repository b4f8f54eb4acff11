#include "constructions/product.hpp"

#include <algorithm>
#include <new>

#include "constructions/formula_builder.hpp"
#include "core/checkpoint.hpp"
#include "core/groups.hpp"
#include "core/id_table.hpp"
#include "core/sorted.hpp"

namespace quaksmt {
namespace {

constexpr size_t kMaxEdges = 1 << 30;  // keeps the numbers of edges and states within an int
constexpr size_t kMostPrefetched = 64;

struct Operand {
  explicit Operand(const Graph& graph)
      : acceptance(graph.acceptance()),
        edges(graph.given()),
        out(grouped(edges.size(), graph.states(), [&](int edge) { return edges[edge].source; })),
        is_binding(!graph.accepts_every_run()) {
    const auto key = [&](int edge) { return std::pair(label(edge), edge); };
    for (int state = 0; state < graph.states(); ++state) std::ranges::sort(out[state], {}, key);
  }
  int label(int edge) const { return edges[edge].label; }

  const Acceptance::Shared& acceptance;
  const Edges& edges;
  Groups<int> out;  // by label; unlike `Graph::out` it keeps parallel edges, since a sum may prefer any
  bool is_binding;  // may its condition reject a run?
};

// Both conditions, on the pairs of marks. The sets of the second are numbered after those of the first.
Acceptance::Shared conjunction(const Acceptance& first, const Acceptance& second,
                               const Numbering<IntPair>& pairs) {
  const int shift = first.sets();
  std::vector<Acceptance::Term> condition = first.condition;
  for (Acceptance::Term term : second.condition) {
    if (term.is_atom()) term.value += term.value >= 0 ? shift : -shift;
    condition.push_back(term);
  }
  condition.push_back({Acceptance::Op::kAnd, 2});
  std::vector<Ints> marks;
  for (int pair = 0; pair < pairs.size(); ++pair) {
    Ints& sets = marks.emplace_back(first.marks[pairs[pair].first]);
    for (const int set : second.marks[pairs[pair].second]) sets.push_back(set + shift);
  }
  return Acceptance::of(std::move(condition), std::move(marks), Missing::kReject);
}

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
      : first_(first),
        second_(second),
        enough_edges_(enough_edges),
        follows_first_(first_.is_binding || (!second_.is_binding && first.rejects())) {
    second.acceptance()->sets();  // throws if its sets cannot be shifted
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
    const int marks =
        both_bind() ? marks_.add({left.marks, right.marks}).first : (follows_first_ ? left : right).marks;
    edges_.push_back({label, rank, source, states_.add({left.target, right.target}).first, marks});
  }

  Product finished(int labels, std::optional<Formulas> formulas) {
    const auto acceptance = both_bind() ? conjunction(*first_.acceptance, *second_.acceptance, marks_)
                                        : (follows_first_ ? first_ : second_).acceptance;
    return {Graph(states_.size(), labels, std::move(edges_), acceptance), std::move(formulas),
            unzipped(states_), unzipped(ranks_)};
  }

  bool both_bind() const { return first_.is_binding && second_.is_binding; }

  Operand first_, second_;
  const size_t enough_edges_;
  const bool follows_first_;  // whose acceptance the product has, unless both bind
  Numbering<IntPair> states_, ranks_, marks_;
  Edges edges_;
};

}  // namespace

Product product(const Graph& first, const Graph& second, const Formulas* formulas, size_t enough_edges) {
  if (first.labels() != second.labels()) throw std::invalid_argument("the graphs have different labels");
  if (formulas) return Builder(first, second, enough_edges).over_propositions(*formulas);
  return Builder(first, second, enough_edges).over_letters(first.labels());
}

}  // namespace quaksmt
