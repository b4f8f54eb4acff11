#include "inclusion/contexts.hpp"

#include <cassert>

#include "inclusion/stems.hpp"

namespace quaksmt {
namespace {

struct Row {
  int start;  // a position among the anchor's companions
  SetId reached, marked;
};
using Context = std::vector<Row>;  // by start, without the starts whose runs have all died

struct ByRows {
  using Value = Context;
  const StateSets& sets;

  bool below(const Context& a, const Context& b) const {
    auto other = b.begin();
    return std::ranges::all_of(a, [&](const Row& row) {
      while (other != b.end() && other->start < row.start) ++other;
      return other != b.end() && other->start == row.start && sets.subset(row.marked, other->marked) &&
             sets.subset(row.reached, other->reached);
    });
  }
  // The first few rows, a word each: all rows together would set every bit.
  Signature signature(const Context& context) const {
    Signature folded;
    for (const Row& row : context) {
      if (row.start >= Signature::kWords) break;
      for (uint64_t word : sets.signature(row.reached).words) folded.words[row.start] |= word;
    }
    return folded;
  }
  int64_t size(const Context& context) const {
    int64_t total = 0;
    for (const Row& row : context) total += sets.size(row.reached) + sets.size(row.marked);
    return total;
  }
};

class Loops {
 public:
  Loops(const Comparison& comparison, Stems& stems, Meter& meter)
      : comparison_(comparison),
        stems_(stems),
        meter_(meter),
        marked_(comparison.bigger.marked_edges(), stems.sets, meter, &stems.guards),
        search_({stems.sets}, 0, meter) {}

  std::optional<Lasso> search() {
    const Graph& loops = comparison_.smaller.loops;
    companions_ = companions();
    for (const Edge& edge : loops.edges()) {
      if (edge.rank == 0 || stems_.found.minimal(edge.source).empty()) continue;
      Context identity;
      for (int state : companions_[edge.source])
        identity.push_back({int(identity.size()), stems_.sets.single(state), kEmpty});
      for (const Edge& move : moves({&edge, 1}, identity))
        if (auto witness = extend(edge.source, identity, Search::kNone, move)) return witness;
    }
    for (int id; (id = search_.next()) != Search::kNone;) {
      const auto [anchor, state] = pairs_[search_[id].state];
      for (const Edge& edge : moves(loops.out(state), search_[id].value)) {
        // A loop belongs to the least of its anchors.
        if (edge.rank > 0 && edge.source < anchor) continue;
        if (auto witness = extend(anchor, search_[id].value, id, edge)) return witness;
      }
    }
    return std::nullopt;
  }

 private:
  using Search = Frontier<ByRows>;

  std::span<const Edge> moves(std::span<const Edge> edges, const Context& context) {
    if (!stems_.guards.are_symbolic()) return edges;
    for (const Row& row : context)
      stems_.sets.for_each(row.reached, [&](int state) { stems_.sets.gather(state); });
    meter_.spend(20 * context.size());
    return stems_.moves(edges, stems_.sets.take());
  }

  // By state of the smaller automaton, the states that the bigger one can be in after the same word.
  std::vector<Ints> companions() {
    std::vector<Ints> found(comparison_.smaller.graph.states());
    Numbering<IntPair> product;
    product.add({0, 0});
    for (int id = 0; id < product.size(); ++id) {
      const auto [state, companion] = product[id];
      found[state].push_back(companion);
      for (const Edge& edge : comparison_.smaller.graph.out(state)) {
        const auto answers = stems_.guards.candidates(comparison_.bigger.graph, companion, edge.label);
        meter_.spend(20 + 3 * answers.size());
        for (const Edge& answer : answers) {
          if (!stems_.guards.overlap(edge.label, answer.label)) continue;
          product.add({edge.target, answer.target});
          meter_.spend(27);
        }
      }
    }
    for (Ints& states : found) std::ranges::sort(states);
    return found;
  }

  std::optional<Lasso> extend(int anchor, const Context& context, int parent, const Edge& edge) {
    Context next;
    for (const Row& row : context) {
      const SetId reached = stems_.post(row.reached, edge.label);
      if (reached == kEmpty) continue;
      next.push_back(
          {row.start, reached,
           stems_.sets.unite(stems_.post(row.marked, edge.label), marked_(row.reached, edge.label))});
    }
    assert(std::ranges::is_sorted(next, {}, &Row::start));
    meter_.spend(100 + 40 * next.size());
    const bool is_new =
        search_.offer({pairs_.add({anchor, edge.target}).first, std::move(next), parent, edge.label});
    return is_new && edge.target == anchor ? try_loop(anchor, search_.size() - 1) : std::nullopt;
  }

  std::optional<Lasso> try_loop(int anchor, int id) {
    auto [root, loop] = search_.trace(id);
    loop.insert(loop.begin(), search_[root].label);
    for (int state : comparison_.bigger.accepting_starts(companions_[anchor], loop, stems_.guards, meter_))
      stems_.sets.gather(state);
    const SetId accepting = stems_.sets.take();
    for (int stem : stems_.found.minimal(anchor))
      if (!stems_.sets.meet(stems_.found[stem].value, accepting)) return stems_.followed_by(stem, {{}, loop});
    return std::nullopt;
  }

  const Comparison& comparison_;
  Stems& stems_;
  Meter& meter_;
  Successors marked_;
  std::vector<Ints> companions_;
  Numbering<IntPair> pairs_;  // an anchor, and the state that a loop from it has got to
  Search search_;
};

}  // namespace

Outcome search_contexts(const Comparison& comparison, Meter& meter) {
  Stems stems(comparison, meter);
  auto witness = stems.finish();
  if (!witness) witness = Loops(comparison, stems, meter).search();
  return witness ? Outcome::refuted(*witness) : Outcome::proved();
}

}  // namespace quaksmt
