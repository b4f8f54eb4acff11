#include "inclusion/parity_game.hpp"

#include <algorithm>
#include <cassert>

namespace quaksmt {
namespace {

// The vertices still in play. Taking away an attractor leaves a game in which nobody is stuck.
class Subgame {
 public:
  Subgame(const ParityGame& game, const Graph& backward, Meter& meter)
      : game_(game), backward_(backward), meter_(meter), alive_(game.moves.states(), true) {
    for (int vertex = 0; vertex < game.moves.states(); ++vertex)
      exits_.push_back(game.moves.out(vertex).size());
  }

  bool has(int vertex) const { return alive_[vertex]; }

  Ints vertices(const auto& test) const {
    Ints found;
    for (int vertex = 0; vertex < game_.moves.states(); ++vertex)
      if (alive_[vertex] && test(vertex)) found.push_back(vertex);
    meter_.spend(3 * alive_.size());
    return found;
  }
  Ints vertices() const {
    return vertices([](int) { return true; });
  }

  Ints stuck(Player player) const {
    return vertices([&](int vertex) { return game_.owner[vertex] == player && exits_[vertex] == 0; });
  }
  Ints marked_by(Player player) const {
    return vertices([&](int vertex) { return game_.owner[vertex] != player && game_.marked[vertex]; });
  }

  // Removes `goal`, and every vertex from which `player` can force the play there.
  void remove_attractor(Player player, Ints goal) {
    for (int vertex : goal) alive_[vertex] = false;
    while (!goal.empty()) {
      const auto entries = backward_.out(goal.back());
      goal.pop_back();
      for (const Edge& entry : entries) {
        const int vertex = entry.target;
        if (!alive_[vertex] || (game_.owner[vertex] != player && --exits_[vertex] > 0)) continue;
        alive_[vertex] = false;
        goal.push_back(vertex);
      }
      meter_.spend(15 + 8 * entries.size());
    }
  }

 private:
  const ParityGame& game_;
  const Graph& backward_;
  Meter& meter_;
  std::vector<bool> alive_;
  Ints exits_;
};

// Where Spoiler can mark infinitely often while Duplicator never does.
Ints without_her_marks(Subgame game) {
  game.remove_attractor(Player::kDuplicator, game.marked_by(Player::kDuplicator));
  while (true) {
    Subgame without_marks = game;
    without_marks.remove_attractor(Player::kSpoiler, game.marked_by(Player::kSpoiler));
    const Ints refuge = without_marks.vertices();
    if (refuge.empty()) return game.vertices();
    game.remove_attractor(Player::kDuplicator, refuge);
  }
}

}  // namespace

std::vector<bool> spoilers_dominion(const ParityGame& game, Meter& meter) {
  const Graph backward = game.moves.reversed();
  meter.spend(40 * backward.edges().size());
  Subgame open(game, backward, meter);
  assert(open.stuck(Player::kDuplicator).empty());
  open.remove_attractor(Player::kDuplicator, open.stuck(Player::kSpoiler));
  std::vector<bool> dominion(game.moves.states());
  if (!open.has(0)) return dominion;
  const Ints first = without_her_marks(open);
  for (Ints lost = first; open.has(0); lost = without_her_marks(open)) {
    if (lost.empty()) return dominion;
    open.remove_attractor(Player::kSpoiler, lost);
  }
  for (const int vertex : first) dominion[vertex] = true;
  return dominion;
}

}  // namespace quaksmt
