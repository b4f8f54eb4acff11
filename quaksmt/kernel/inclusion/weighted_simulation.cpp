#include "inclusion/weighted_simulation.hpp"

#include <algorithm>
#include <queue>

#include "core/id_table.hpp"
#include "inclusion/lookahead.hpp"

namespace quaksmt {
namespace {

class Game {
 public:
  Game(const Graph& smaller, const Graph& bigger, Meter& meter)
      : smaller_(smaller), bigger_(bigger), meter_(meter) {}

  bool duplicator_wins() {
    unchecked_.push(number({0, 0}));
    while (!is_lost_[0]) {
      if (!unanswered_.empty()) {
        const int challenge = unanswered_.back();
        unanswered_.pop_back();
        answer(challenge);
      } else if (!unchecked_.empty()) {
        check(unchecked_.front());
        unchecked_.pop();
      } else {
        return true;
      }
    }
    return false;
  }

 private:
  static constexpr int kNone = -1;

  struct Challenge {
    int pair;
    const Edge* move;
    std::span<const Edge> untried;
    int next_reliant = kNone;  // whose answer leads to the same pair
  };

  int number(IntPair states) {
    const auto [pair, is_new] = pairs_.add(states);
    if (is_new) {
      is_lost_.push_back(false);
      first_reliant_.push_back(kNone);
      meter_.hold(pairs_.size());
    }
    return pair;
  }

  void check(int pair) {
    const auto [state, rival] = pairs_[pair];
    const auto moves = smaller_.out(state);
    meter_.spend(100 + 60 * moves.size());
    // Most wrong pairs lose at once, and should not leave others to be checked.
    for (const Edge& move : moves)
      if (std::ranges::none_of(bigger_.out(rival, move.label),
                               [&](const Edge& edge) { return edge.rank >= move.rank; }))
        return lose(pair);
    for (const Edge& move : moves) {
      unanswered_.push_back(challenges_.size());
      challenges_.push_back({pair, &move, bigger_.out(rival, move.label)});
    }
  }

  void answer(int id) {
    Challenge& challenge = challenges_[id];
    while (!is_lost_[challenge.pair] && !challenge.untried.empty()) {
      const Edge& reply = challenge.untried.front();
      challenge.untried = challenge.untried.subspan(1);
      meter_.spend(100);
      if (reply.rank < challenge.move->rank) continue;
      const int known = pairs_.size(), next = number({challenge.move->target, reply.target});
      if (is_lost_[next]) continue;
      if (next == known) unchecked_.push(next);
      challenge.next_reliant = std::exchange(first_reliant_[next], id);
      return;
    }
    lose(challenge.pair);
  }

  void lose(int pair) {
    is_lost_[pair] = true;
    for (int id = std::exchange(first_reliant_[pair], kNone); id != kNone; id = challenges_[id].next_reliant)
      unanswered_.push_back(id);
  }

  const Graph &smaller_, &bigger_;
  Meter& meter_;
  Numbering<IntPair> pairs_;
  std::vector<bool> is_lost_;
  Ints first_reliant_, unanswered_;
  std::vector<Challenge> challenges_;
  std::queue<int> unchecked_;
};

}  // namespace

Outcome search_weighted_simulation(const Graph& smaller, const Graph& bigger, bool look_ahead, Meter& meter) {
  const auto play = [&](const Graph& spoiler) {
    if (Game(spoiler, bigger, meter).duplicator_wins()) return Status::kProved;
    return look_ahead ? Status::kRunning : Status::kGaveUp;
  };
  return with_growing_lookahead(smaller, Ranks::kWaitWithLetters, play, meter);
}

}  // namespace quaksmt
