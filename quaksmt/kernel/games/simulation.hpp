// The weighted simulation game, with lookahead (after Mayr and Clemente, POPL 2013).
//
// Spoiler shows his next moves, up to the lookahead, and Duplicator answers at least the first. The *need* of
// a position is the least gap with which she can keep up for ever. Needs start low and rise until one whole
// sweep changes none, as in energy games (Brim et al., 2011). That last sweep is the proof: it has checked,
// in integers, that against any moves some answer leaves her with what the next position needs.
#pragma once

#include <functional>
#include <optional>
#include <stdexcept>

#include "games/gaps.hpp"

namespace quaksmt {

class Game : public Task {
 public:
  // Once done: has Duplicator won, which proves the inclusion?
  virtual bool won() const = 0;
  // Once done: can she keep up from a gap of 0?
  virtual bool never_behind() const = 0;
  // Once done: a search of what the game has left open.
  virtual std::unique_ptr<GapSearch> gaps(int lives) const = 0;
};

template <class Rules>
class Simulation final : public Game {
  using Number = typename Rules::Number;

 public:
  // Gains over several steps are added up, so with a discount the lookahead must be 1.
  Simulation(Board<Number> board, Rules rules, int lookahead)
      : board_(std::move(board)),
        rules_(std::move(rules)),
        need_(board_.arena->size(), rules_.least()),
        position_(board_.arena->size()),
        shown_(lookahead, Shown{{}, Number(0)}),
        raised_in_(need_.size(), 0) {}

  bool won() const override { return done() && !(rules_.margin(rules_.start(), need_[0]) < Number(0)); }

  bool never_behind() const override { return done() && !(Number(0) < need_[0]); }

  std::unique_ptr<GapSearch> gaps(int lives) const override {
    if (!done()) throw std::invalid_argument("the game is not solved yet");
    return std::make_unique<Gaps<Rules>>(board_, rules_, need_, lives);
  }

 private:
  // What Duplicator knows after some moves were shown.
  struct Shown {
    Front<Number> front;  // the gaps are the gains so far
    Number cheapest;      // the need of her best answer so far, if a move was shown
    int next_move = 0;
  };

  // One node of a depth-first search through Spoiler's moves from `position_`.
  bool step() override {
    if (depth_ < 0) return take_next();
    Shown& shown = shown_[depth_];
    Number& need = need_[position_];
    if (shown.next_move == board_.moves(shown.front).size() || (depth_ > 0 && !(need < shown.cheapest))) {
      --depth_;
      return true;
    }
    const int move = shown.next_move++;
    const Number cheapest = cheapest_answer(shown, move);
    if (!(need < cheapest)) return true;
    if (depth_ + 1 == shown_.size()) {
      need = cheapest;
      raised_in_[position_] = last_raise_ = sweep_;
      return true;
    }
    Shown& further = shown_[++depth_];
    spend(8 * kOperationCost<Number> * board_.follow(shown.front, move, std::plus(), further.front));
    further.cheapest = cheapest;
    further.next_move = 0;
    return true;
  }

  Number cheapest_answer(const Shown& shown, int move) {
    const int label = board_.moves(shown.front)[move].label;
    std::optional<Number> cheapest;
    if (depth_ > 0) cheapest = shown.cheapest;
    const auto consider = [&](const Rival<Number>& run, const Number& gain, int position) {
      const Number need = rules_.before(need_[position], run.gap + gain, label);
      if (!cheapest || need < *cheapest) cheapest = need;
    };
    spend(10 + 3 * kOperationCost<Number> * board_.for_each_reply(shown.front, move, consider));
    return *cheapest;
  }

  // Sweeps run backwards, since a position tends to come before its successors.
  bool take_next() {
    if (position_ == 0) {
      if (last_raise_ < sweep_) return false;
      if constexpr (Rules::kForgetsPrefixes) push_creeping_needs();
      ++sweep_;
      position_ = need_.size();
    }
    shown_[0].front.assign(1, {--position_, Number(0)});
    shown_[0].next_move = depth_ = 0;
    spend(10);
    return true;
  }

  void push_creeping_needs() {
    if (sweep_ % rules_.patience() != 0) return;
    for (int position = 0; position < need_.size(); ++position)
      if (2 * (sweep_ - raised_in_[position]) < rules_.patience())
        need_[position] = rules_.pushed(need_[position]);
  }

  Board<Number> board_;
  Rules rules_;
  std::vector<Number> need_;
  int position_, depth_ = -1;
  std::vector<Shown> shown_;
  std::vector<int64_t> raised_in_;  // the last sweep that raised each need
  int64_t sweep_ = 1, last_raise_ = 0;
};

}  // namespace quaksmt
