#include "inclusion/simulation.hpp"

#include <algorithm>
#include <cassert>
#include <unordered_map>

#include "inclusion/likeness.hpp"
#include "inclusion/lookahead.hpp"
#include "inclusion/parity_game.hpp"
#include "inclusion/strategy.hpp"
#include "inclusion/tuning.hpp"

namespace quaksmt {
namespace {

const CreditRules kMarksAreFree{.smaller = {0, 0}, .bigger = {0, 0}};

class FairGame {
 public:
  FairGame(const Graph& smaller, const Graph& bigger, const std::vector<bool>& universal,
           Strategy::Merit merit, Guards& guards, Meter& meter)
      : smaller_(smaller),
        bigger_(bigger),
        guards_(guards),
        meter_(meter),
        strategy_(smaller, bigger, kMarksAreFree, guards, meter, std::move(merit), universal) {}

  // kRunning if Spoiler wins.
  Status solve() {
    while (strategy_.complete()) {
      if (strategy_.pairs() > kMaxPairs) return Status::kGaveUp;
      const Ints dominion = spoilers_pairs();
      if (dominion.empty()) return Status::kProved;
      const auto is_open = [&](int pair) { return choices_.contains(pair); };
      if (std::ranges::all_of(dominion, is_open)) {
        for (const int pair : dominion) strategy_.give_up(pair);
      } else {
        for (const int pair : dominion)
          if (!is_open(pair)) open(pair);
      }
    }
    return Status::kRunning;
  }

  std::vector<IntPair> pairs_in_play() const {
    std::vector<IntPair> states;
    for (const int pair : in_play_) states.push_back(strategy_.states(pair));
    return states;
  }

 private:
  // The replies to one move and letter, as spare challenges of the strategy.
  using Choice = Ints;

  // A pair has a vertex where Spoiler moves, and two that lead there: after his mark alone, and after hers.
  enum Vertex { kToMove, kAfterHisMark, kAfterHerMark, kVerticesPerPair };

  void open(int pair) {
    const auto [state, bigger_state] = strategy_.states(pair);
    std::vector<Choice>& choices = choices_[pair];
    Ints her_guards, letters, spares;
    if (guards_.are_symbolic())
      for (const Edge& reply : bigger_.out(bigger_state)) her_guards.push_back(reply.label);
    for (const Edge& move : smaller_.out(state)) {
      letters.assign(!guards_.are_symbolic(), move.label);
      if (guards_.are_symbolic()) guards_.add_minimal_letters(move.label, her_guards, letters);
      const auto replies = guards_.candidates(bigger_, bigger_state, move.label);
      spares.assign(replies.size(), Strategy::kNone);
      for (const int letter : letters) {
        Choice& choice = choices.emplace_back();
        for (size_t at = 0; at < replies.size(); ++at) {
          if (!guards_.admits(replies[at].label, letter)) continue;
          if (spares[at] == Strategy::kNone) spares[at] = strategy_.add_spare(pair, move, replies[at]);
          choice.push_back(spares[at]);
        }
        meter_.spend(80 + 4 * replies.size());
      }
    }
  }

  // The pairs of a dominion in the game with her present replies; none if she wins from the start.
  Ints spoilers_pairs() {
    Ints pairs{0}, first_vertex(strategy_.pairs(), -1);
    Edges moves;
    std::vector<Player> owner;
    std::vector<bool> marked;
    const auto add_vertex = [&](Player player, bool is_marked) {
      owner.push_back(player);
      marked.push_back(is_marked);
      return int(owner.size()) - 1;
    };
    const auto add_pair = [&](int pair) {
      const int to_move = first_vertex[pair] = add_vertex(Player::kSpoiler, false);
      moves.push_back({0, 0, add_vertex(Player::kDuplicator, true), to_move});
      moves.push_back({0, 0, add_vertex(Player::kSpoiler, true), to_move});
    };
    const auto add_reply = [&](int from, const Strategy::Challenge& challenge) {
      const int next = challenge.next_pair;
      if (first_vertex[next] < 0) {
        add_pair(next);
        pairs.push_back(next);
      }
      const Vertex entry = challenge.reply->rank  ? kAfterHerMark
                           : challenge.move->rank ? kAfterHisMark
                                                  : kToMove;
      moves.push_back({0, 0, from, first_vertex[next] + entry});
      meter_.spend(50);
    };
    add_pair(0);
    for (size_t at = 0; at < pairs.size(); ++at) {
      const int pair = pairs[at];
      const auto open = choices_.find(pair);
      if (open == choices_.end()) {
        for (int id = strategy_.first_challenge(pair); id != Strategy::kNone; id = strategy_[id].sibling)
          add_reply(first_vertex[pair], strategy_[id]);
        continue;
      }
      for (const Choice& choice : open->second) {
        const int to_reply = add_vertex(Player::kDuplicator, false);
        moves.push_back({0, 0, first_vertex[pair], to_reply});
        for (const int id : choice)
          if (strategy_[id].next_pair != Strategy::kNone) add_reply(to_reply, strategy_[id]);
        assert(moves.back().source == to_reply);  // the strategy has a reply that does not lose
      }
    }
    const int vertices = owner.size();
    const std::vector<bool> dominion = spoilers_dominion(
        {Graph(vertices, 1, std::move(moves)), std::move(owner), std::move(marked)}, meter_);
    in_play_ = pairs;
    std::erase_if(pairs, [&](int pair) { return !dominion[first_vertex[pair]]; });
    return pairs;
  }

  const Graph &smaller_, &bigger_;
  Guards& guards_;
  Meter& meter_;
  Strategy strategy_;
  std::unordered_map<int, std::vector<Choice>> choices_;  // for the pairs where she has all her replies
  Ints in_play_;                                          // the pairs of the latest game
};

// She prefers a universal state, then one that is like his, and then a mark.
Strategy::Merit merit_by(const std::vector<bool>& universal, std::optional<Likeness>& likeness) {
  return [&](const Edge& move, const Edge& reply) {
    if (universal[reply.target]) return INT32_MAX;
    return 2 * (likeness ? (*likeness)(move.target, reply.target) : 0) + reply.rank;
  };
}

}  // namespace

Outcome search_fair_simulation(const Comparison& comparison, Meter& meter) {
  const Graph& bigger = comparison.bigger.graph;
  Guards guards(comparison.diagram, meter);
  const std::vector<bool> universal = universal_states(comparison, guards);
  // Lookahead changes the states of the smaller automaton, so that likeness means nothing.
  std::optional<Likeness> likeness(std::in_place, comparison.smaller.graph, bigger, meter);
  const Strategy::Merit merit = merit_by(universal, likeness);
  std::optional<Graph> smaller = comparison.smaller.graph;
  for (int lookahead = 0; smaller; ++lookahead) {
    const Status status = FairGame(*smaller, bigger, universal, merit, guards, meter).solve();
    if (status != Status::kRunning) return {status};
    likeness.reset();
    if (lookahead == kMaxLookahead) break;
    smaller = one_letter_ahead(*smaller, Ranks::kCountAtOnce, meter);
  }
  return Outcome::gave_up();
}

std::optional<std::vector<IntPair>> simulating_pairs(const Comparison& comparison, Meter& meter) {
  const Graph &smaller = comparison.smaller.graph, &bigger = comparison.bigger.graph;
  Guards guards(comparison.diagram, meter);
  const std::vector<bool> universal = universal_states(comparison, guards);
  std::optional<Likeness> likeness(std::in_place, smaller, bigger, meter);
  FairGame game(smaller, bigger, universal, merit_by(universal, likeness), guards, meter);
  if (game.solve() != Status::kProved) return {};
  return game.pairs_in_play();
}

}  // namespace quaksmt
