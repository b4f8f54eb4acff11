// Duplicator's strategy in a simulation game, built only where play leads.
//
// Spoiler takes an edge of the smaller automaton and a letter, and Duplicator replies in the bigger one. Her
// *credit* grows by the weight of her edge less the weight of his. The *need* of a pair of states is the
// credit with which she can go on for ever from there.
//
// She is an optimist (after Liu and Smolka, ICALP 1998): every need starts at its least, and she keeps to one
// reply until it costs more than the need of its pair. Then she takes the cheapest, and if that costs more
// too the need rises, as in energy games (Brim et al., 2011). Pairs that no reply leads to any more are not
// explored further. When nothing is left to check, each challenge in a pair that play can reach has a reply
// that leaves her with what the next pair needs, and that is the proof. Between a large automaton and a
// variant of it, this visits about as many pairs as there are states.
#pragma once

#include <deque>
#include <functional>

#include "labels/guards.hpp"

namespace quaksmt {

// With the defaults no credit is kept: each reply must weigh at least as much as the move.
struct CreditRules {
  std::vector<int64_t> smaller, bigger;  // the weights, by rank
  // Her credit at the outset, between the bounds on a need. A pair that needs more than `most` is lost.
  int64_t least = 0, start = 0, most = 0;
  int64_t p = 1, q = 1;  // the discount p/q: after each step the credit is divided by it

  // Throws std::invalid_argument if a rank has no weight, or a number could overflow.
  void validate(const Graph& smaller_graph, const Graph& bigger_graph) const;
  // The need before a move and its reply, given the need after them.
  int64_t before(int64_t need, const Edge& move, const Edge& reply) const;
};

class Strategy {
 public:
  static constexpr int kNone = -1;

  struct Challenge {
    int pair;
    const Edge* move;
    int letters;  // a guard: the part of the move's that the reply is for
    const Edge* reply = nullptr;
    bool is_spare = false;  // a further reply, which need not be replaced when it loses
    bool is_doubted = false;
    int next_pair = kNone;                         // where the reply leads, while she relies on it
    int sibling = kNone;                           // the next challenge of the same pair
    int earlier_user = kNone, later_user = kNone;  // the others that lead to `next_pair`
  };
  // Among the replies that cost no more than she has, she takes one of the highest merit.
  using Merit = std::function<int(const Edge& move, const Edge& reply)>;

  // Play ends, and she has won, in the `safe` states of the bigger automaton. That list may be empty.
  Strategy(const Graph& smaller, const Graph& bigger, const CreditRules& rules, Guards& guards, Meter& meter,
           Merit merit = {}, std::vector<bool> safe = {});

  // Checks and mends her replies, for so many turns or until all stand. Gives up if she loses from pair 0,
  // the initial one.
  Status advance(int64_t turns);
  bool complete() { return advance(INT64_MAX) == Status::kProved; }

  int pairs() const { return pairs_.size(); }
  IntPair states(int pair) const { return pairs_[pair]; }
  int first_challenge(int pair) const { return standing_[pair].first_challenge; }
  const Challenge& operator[](int challenge) const { return challenges_[challenge]; }

  // Has `complete` follow this reply too, for as long as it does not lose. Returns the challenge.
  int add_spare(int pair, const Edge& move, const Edge& reply);
  void give_up(int pair) { raise(pair, rules_.most + 1); }

 private:
  struct Standing {
    int64_t need;
    int first_challenge = kNone, last_user = kNone;
    bool is_awake = false;  // its challenges have replies, or are doubted
  };

  bool is_lost(int pair) const { return standing_[pair].need > rules_.most; }
  bool stands() const;
  int number(IntPair states);
  int add(Challenge challenge);
  void doubt(int challenge);
  void wake(int pair);
  void check(int challenge);
  void choose_reply(int challenge);
  void raise(int pair, int64_t need);
  void rely(int challenge, int next_pair);
  void release(int challenge);
  void rest_unused();

  const Graph &smaller_, &bigger_;
  const CreditRules& rules_;
  Guards& guards_;
  Meter& meter_;
  const Merit merit_;
  const std::vector<bool> safe_;

  Numbering<IntPair> pairs_;
  std::vector<Standing> standing_;  // by pair
  std::vector<Challenge> challenges_;
  std::deque<int> doubted_;
  Ints to_wake_, maybe_unused_;
};

}  // namespace quaksmt
