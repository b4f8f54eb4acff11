// The bounds that prune the search of gaps.
//
// The *need* of a position is the least gap with which Duplicator can keep up for ever, answering each move
// of Spoiler's as it comes. Needs start low and rise until one whole
// sweep changes none, as in energy games (Brim et al., 2011). That last sweep is the proof: it has checked,
// in integers, that against any moves some answer leaves her with what the next position needs.
#pragma once

#include <functional>
#include <optional>
#include <stdexcept>

#include "games/gaps.hpp"

namespace quaksmt {

class Game : public Resumable {
 public:
  // Once done: has Duplicator won, which proves the inclusion?
  virtual bool won() const = 0;
  // Once done: a search of what the game has left open.
  virtual std::unique_ptr<GapSearch> gaps(int lives) const = 0;
};

template <class Rules>
class EnergyGame final : public Game {
  using Number = typename Rules::Number;

 public:
  EnergyGame(Board<Number> board, Rules rules)
      : board_(std::move(board)),
        rules_(std::move(rules)),
        need_(board_.arena->size(), rules_.least()),
        position_(board_.arena->size()),
        raised_in_(need_.size(), 0) {}

  bool won() const override { return done() && !(rules_.margin(rules_.start(), need_[0]) < Number(0)); }

  std::unique_ptr<GapSearch> gaps(int lives) const override {
    if (!done()) throw std::invalid_argument("the game is not solved yet");
    return std::make_unique<Gaps<Rules>>(board_, rules_, need_, lives);
  }

 private:
  // Sweeps run backwards, since a position tends to come before its successors.
  bool step() override {
    if (position_ == 0) {
      if (last_raise_ < sweep_) return false;
      if constexpr (Rules::kForgetsPrefixes) push_creeping_needs();
      ++sweep_;
      position_ = need_.size();
    }
    for (int index = 0; const Edge& move : board_.arena->moves(--position_)) {
      const Number cheapest = cheapest_answer(move, board_.arena->replies(position_, index++));
      if (!(need_[position_] < cheapest)) continue;
      need_[position_] = cheapest;
      raised_in_[position_] = last_raise_ = sweep_;
    }
    spend(10);
    return true;
  }

  Number cheapest_answer(const Edge& move, std::span<const Reply> replies) {
    std::optional<Number> cheapest;
    for (const Reply& reply : replies) {
      const Number need = rules_.before(need_[reply.position], board_.gain(move, reply), move.label);
      if (!cheapest || need < *cheapest) cheapest = need;
    }
    spend(10 + 3 * kOperationCost<Number> * replies.size());
    return *cheapest;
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
  int position_;
  std::vector<int64_t> raised_in_;  // the last sweep that raised each need
  int64_t sweep_ = 1, last_raise_ = 0;
};

}  // namespace quaksmt
