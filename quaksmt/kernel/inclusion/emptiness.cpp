#include "inclusion/emptiness.hpp"

#include "inclusion/complement.hpp"
#include "inclusion/simulators.hpp"
#include "inclusion/threshold.hpp"

namespace quaksmt {
namespace {

class Emptiness {
 public:
  Emptiness(const Comparison& comparison, Stems& stems, Meter& meter)
      : complement_(comparison, stems, meter),
        sets_(stems.sets),
        meter_(meter),
        known_empty_(comparison.smaller.graph.states()) {}

  // A word that is accepted from `state` without leaving its component, and rejected from `reached`.
  std::optional<Lasso> search(int state, SetId reached) {
    visit({complement_.start(state, reached), 0, false});
    while (!path_.empty()) {
      if (moves_.size() == path_.back().first_move) {
        components_.leave(path_.back().node, [&](int id) { remember_empty(id); });
        path_.pop_back();
        continue;
      }
      const Move move = moves_.back();
      moves_.pop_back();
      if (visit(move)) return witness();
    }
    return std::nullopt;
  }

 private:
  using Node = Complement::Node;
  using Move = Complement::Move;
  struct Visit {
    int node;
    size_t first_move;
  };

  // Does the move close a cycle through a breakpoint?
  bool visit(const Move& move) {
    meter_.spend(160);
    const int id = nodes_.find(move.to);
    if (id == IdTable::kAbsent) {
      if (!is_known_empty(move.to)) enter(move);
      return false;
    }
    return components_.is_open(id) && components_.close_cycle(id, move.is_breakpoint);
  }

  void enter(const Move& move) {
    const int id = nodes_.add(move.to).first;
    components_.enter(move.is_breakpoint);
    path_.push_back({id, moves_.size()});
    complement_.add_moves(move.to, moves_);
    // Moves are taken from the back. Small sets go first: they refute soonest, and prune most.
    const auto moves = std::span(moves_).subspan(path_.back().first_move);
    std::ranges::stable_sort(
        moves, {}, [&](const Move& m) { return std::pair(-sets_.size(m.to.reached), m.is_breakpoint); });
    meter_.spend(300 + 30 * moves.size());
    meter_.hold(nodes_.size());
  }

  Signature signature(const Node& node) const {
    return Signature(sets_.signature(node.reached)).add(sets_.signature(node.safe), 2);
  }

  bool below(const Node& a, const Node& b) const {
    return sets_.subset(a.reached, b.reached) && sets_.subset(a.safe, b.safe);
  }

  bool is_known_empty(const Node& node) const {
    return known_empty_[node.state].covers(
        signature(node), [&](int id) { return below(nodes_[id], node); }, meter_);
  }

  void remember_empty(int id) {
    const Node& node = nodes_[id];
    if (!complement_.is_exhaustive(node) || is_known_empty(node)) return;
    known_empty_[node.state].add(
        id, signature(node), [&](int other) { return below(node, nodes_[other]); }, meter_);
  }

  // The open nodes hold a cycle through a breakpoint, and the first of them reaches it.
  Lasso witness() {
    const Ints& open = components_.open();
    Edges edges;
    const auto place = [&](int id) -> int { return std::ranges::lower_bound(open, id) - open.begin(); };
    for (int id : open) {
      moves_.clear();
      complement_.add_moves(nodes_[id], moves_);
      for (const Move& move : moves_)
        if (const int to = nodes_.find(move.to); to != IdTable::kAbsent && components_.is_open(to))
          edges.push_back({move.label, move.is_breakpoint, place(id), place(to)});
    }
    return Buchi(trimmed_buchi(Graph(open.size(), INT32_MAX, std::move(edges)))).word_from(0);
  }

  Complement complement_;
  const StateSets& sets_;
  Meter& meter_;
  Numbering<Node> nodes_;  // in the order entered
  OpenComponents components_;
  std::vector<Visit> path_;
  std::vector<Move> moves_;
  std::vector<Antichain> known_empty_;
};

Outcome search_from(Stems& stems, const Comparison& comparison, Meter& meter) {
  Emptiness emptiness(comparison, stems, meter);
  for (int stem; (stem = stems.next()) != Stems::kNone;) {
    if (auto witness = stems.unreadable(stem)) return Outcome::refuted(*witness);
    const auto& node = stems.found[stem];
    if (!comparison.smaller.can_loop_at(node.state)) continue;
    if (auto rest = emptiness.search(node.state, node.value))
      return Outcome::refuted(stems.followed_by(stem, *rest));
  }
  return Outcome::proved();
}

}  // namespace

Outcome search_complement(const Comparison& comparison, Meter& meter) {
  Stems stems(comparison, meter);
  return search_from(stems, comparison, meter);
}

Outcome search_beyond_simulation(const Comparison& comparison, Meter& meter) {
  if (!has_few_pairs(comparison)) return Outcome::gave_up();
  Stems stems(comparison, meter);
  for (const Ints& bigger_states : simulators(comparison, meter)) {
    for (const int bigger_state : bigger_states) stems.sets.gather(bigger_state);
    stems.settling.push_back(stems.sets.take());
  }
  if (std::ranges::count(stems.settling, kEmpty) == stems.settling.size()) return Outcome::gave_up();
  return stems.is_settled(0, stems.sets.single(0)) ? Outcome::proved()
                                                   : search_from(stems, comparison, meter);
}

}  // namespace quaksmt
