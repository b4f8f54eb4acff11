// Inclusion by tracking gaps (after Boker and Henzinger, CSL 2011), pruned by an antichain.
//
// Spoiler spells a run of the smaller automaton, and Duplicator follows with all her runs at once. A front is
// settled if one of its runs wins the simulation game from there, and Spoiler escapes if none has any hope.
// Between these two bounds the gaps take finitely many values, so the search ends. If there is no escape,
// König's lemma gives Duplicator one run that keeps up for ever. A front with fewer runs and smaller gaps
// lets Spoiler escape whenever a greater one does, so only minimal fronts are kept.
//
// Where prefixes do not count, runs whose credit is spent stay in the front, and Duplicator has a few lives:
// when all have spent theirs, all start afresh. On any one word that happens only finitely often.
#pragma once

#include <queue>

#include "games/board.hpp"

namespace quaksmt {

// A finite run of Spoiler's: its labels, and its states from the initial one on.
using Trail = std::pair<Ints, Ints>;

class GapSearch : public Resumable {
 public:
  virtual int64_t size() const = 0;
  virtual bool proved() const = 0;
  // Spoiler's escape, or else the way to the latest front.
  virtual Trail trail() const = 0;
};

template <class Rules>
class Gaps final : public GapSearch {
  using Number = typename Rules::Number;

 public:
  // `need` is the solution of the simulation game.
  Gaps(Board<Number> board, Rules rules, std::vector<Number> need, int lives)
      : board_(std::move(board)),
        rules_(std::move(rules)),
        need_(std::move(need)),
        minimal_(board_.arena->spoiler_states()) {
    offer({.front = {{0, rules_.start()}}, .lives = lives});
  }

  int64_t size() const override { return nodes_.size(); }
  bool proved() const override { return done() && !escaped_; }

  Trail trail() const override {
    Ints labels, states;
    for (int node = static_cast<int>(nodes_.size()) - 1; node > 0; node = nodes_[node].parent) {
      labels.push_back(nodes_[node].label);
      states.push_back(nodes_[node].state);
    }
    states.push_back(0);
    return {{labels.rbegin(), labels.rend()}, {states.rbegin(), states.rend()}};
  }

 private:
  static constexpr int kNone = -1;

  struct Node {
    Front<Number> front;  // emptied once a smaller one is found
    int lives, parent = kNone, label = kNone, state = 0;
  };
  struct Member {
    uint64_t positions;  // hashed, for a quick test of inclusion
    int node;
  };
  // Where Duplicator stands worst comes first: such fronts lead to escapes, and make most others needless.
  struct Waiting {
    int lives;
    Number margin;
    int node;

    bool operator<(const Waiting& other) const {
      if (lives != other.lives) return lives > other.lives;
      return other.margin < margin || (!(margin < other.margin) && node > other.node);
    }
  };

  bool step() override {
    if (escaped_) return false;
    if (current_ == kNone || nodes_[current_].front.empty() || move_ == moves().size()) return take_next();
    const Edge& move = moves()[move_];
    const auto after = [&](const Number& gap, const Number& gain) {
      return rules_.after(gap, gain, move.label);
    };
    spend(15 * kOperationCost<Number> * board_.follow(nodes_[current_].front, move_++, after, scratch_));
    offer({scratch_, nodes_[current_].lives, current_, move.label, move.target});
    return true;
  }

  std::span<const Edge> moves() const { return board_.moves(nodes_[current_].front); }

  bool take_next() {
    if (waiting_.empty()) return false;
    current_ = waiting_.top().node;
    move_ = 0;
    waiting_.pop();
    spend(100);
    return true;
  }

  void offer(Node node) {
    if (!(best_margin(node.front) < Number(0))) return;
    if (!keep_hopeful(node)) {
      escaped_ = true;
      nodes_.push_back(std::move(node));
      return;
    }
    const Member member{hashed(node.front), static_cast<int>(nodes_.size())};
    if (!make_room(node, member.positions)) return;
    minimal_[node.state].push_back(member);
    waiting_.push({node.lives, best_margin(node.front), member.node});
    nodes_.push_back(std::move(node));
  }

  Number best_margin(const Front<Number>& front) const {
    Number best = rules_.margin(front[0].gap, need_[front[0].position]);
    for (const auto& [position, gap] : front) best = std::max(best, rules_.margin(gap, need_[position]));
    return best;
  }

  // Returns false if Duplicator has no hope left.
  bool keep_hopeful(Node& node) const {
    const auto is_hopeless = [&](const RunGap<Number>& run) { return run.gap < rules_.least(); };
    if constexpr (Rules::kForgetsPrefixes) {
      if (!std::ranges::all_of(node.front, is_hopeless)) return true;
      for (RunGap<Number>& run : node.front) run.gap = rules_.start();
      return --node.lives > 0;
    } else {
      std::erase_if(node.front, is_hopeless);
      return !node.front.empty();
    }
  }

  // Removes the nodes above `node` from the antichain. Returns false if instead one is below it.
  bool make_room(const Node& node, uint64_t positions) {
    std::vector<Member>& members = minimal_[node.state];
    spend(100 + 3 * members.size());
    for (auto member = members.rbegin(); member != members.rend(); ++member)
      if (!(member->positions & ~positions) && is_below(nodes_[member->node], node)) return false;
    std::erase_if(members, [&](const Member& member) {
      if ((positions & ~member.positions) || !is_below(node, nodes_[member.node])) return false;
      nodes_[member.node].front = Front<Number>();
      return true;
    });
    return true;
  }

  // A spare life is worth more than any gaps, since it fills them all.
  bool is_below(const Node& low, const Node& high) {
    if (low.lives > high.lives) return false;
    auto other = high.front.begin();
    for (const RunGap<Number>& run : low.front) {
      spend(3 * kOperationCost<Number>);
      while (other != high.front.end() && other->position < run.position) ++other;
      if (other == high.front.end() || other->position != run.position) return false;
      if (low.lives == high.lives && other->gap < run.gap) return false;
    }
    return true;
  }

  static uint64_t hashed(const Front<Number>& front) {
    uint64_t bits = 0;
    for (const RunGap<Number>& run : front) bits |= uint64_t(1) << run.position % 64;
    return bits;
  }

  Board<Number> board_;
  Rules rules_;
  std::vector<Number> need_;
  std::vector<Node> nodes_;
  std::vector<std::vector<Member>> minimal_;  // by Spoiler's state
  std::priority_queue<Waiting> waiting_;
  int current_ = kNone, move_ = 0;
  bool escaped_ = false;
  Front<Number> scratch_;
};

}  // namespace quaksmt
