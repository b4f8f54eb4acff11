#include "inclusion/emptiness.hpp"

#include <cassert>

#include "inclusion/complement.hpp"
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
        leave();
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
  struct Root {
    int node;
    bool entered_by_breakpoint;
  };

  // Does the move close a cycle through a breakpoint?
  bool visit(const Move& move) {
    meter_.spend(160);
    const int id = nodes_.find(move.to);
    if (id == IdTable::kAbsent) {
      if (!is_known_empty(move.to)) enter(move);
      return false;
    }
    if (finished_[id]) return false;
    assert(!roots_.empty() && std::ranges::binary_search(open_, id));
    bool has_breakpoint = move.is_breakpoint;
    for (; roots_.back().node > id; roots_.pop_back()) has_breakpoint |= roots_.back().entered_by_breakpoint;
    return has_breakpoint;
  }

  void enter(const Move& move) {
    const int id = nodes_.add(move.to).first;
    finished_.push_back(false);
    open_.push_back(id);
    roots_.push_back({id, move.is_breakpoint});
    path_.push_back({id, moves_.size()});
    complement_.add_moves(move.to, moves_);
    // Moves are taken from the back. Small sets go first: they refute soonest, and prune most.
    const auto moves = std::span(moves_).subspan(path_.back().first_move);
    std::ranges::stable_sort(
        moves, {}, [&](const Move& m) { return std::pair(-sets_.size(m.to.reached), m.is_breakpoint); });
    meter_.spend(300 + 30 * moves.size());
    meter_.hold(nodes_.size());
  }

  void leave() {
    const int id = path_.back().node;
    path_.pop_back();
    if (roots_.back().node != id) return;
    assert(!open_.empty() && open_.back() >= id);
    roots_.pop_back();
    for (; !finished_[id]; open_.pop_back()) {
      finished_[open_.back()] = true;
      remember_empty(open_.back());
    }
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
    std::vector<Edge> edges;
    const auto place = [&](int id) -> int { return std::ranges::lower_bound(open_, id) - open_.begin(); };
    for (int id : open_) {
      moves_.clear();
      complement_.add_moves(nodes_[id], moves_);
      for (const Move& move : moves_)
        if (const int to = nodes_.find(move.to); to != IdTable::kAbsent && !finished_[to])
          edges.push_back({move.label, move.is_breakpoint, place(id), place(to)});
    }
    return Buchi(trimmed_buchi(Graph(open_.size(), INT32_MAX, std::move(edges)))).word_from(0);
  }

  Complement complement_;
  const StateSets& sets_;
  Meter& meter_;
  Numbering<Node> nodes_;  // in the order entered
  std::vector<bool> finished_;
  Ints open_;
  std::vector<Root> roots_;
  std::vector<Visit> path_;
  std::vector<Move> moves_;
  std::vector<Antichain> known_empty_;
};

}  // namespace

Outcome search_complement(const Comparison& comparison, Meter& meter) {
  Stems stems(comparison, meter);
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

}  // namespace quaksmt
