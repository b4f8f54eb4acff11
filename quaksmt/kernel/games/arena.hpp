// Where two automata meet. A position is a reachable pair of states. Spoiler moves in the smaller automaton,
// and Duplicator replies on the same label in the bigger. Both can always move: here the sinks are states.
#pragma once

#include <unordered_map>

#include "core/graph.hpp"
#include "games/resumable.hpp"

namespace quaksmt {

struct Reply {
  int rank, position;
};

// Position 0 is initial. Distinct labels must have no letter in common.
class Arena final : public Resumable {
 public:
  Arena(Graph smaller, Graph bigger);

  int labels() const { return smaller_.labels(); }
  int size() const { return static_cast<int>(pairs_.size()); }
  int spoiler_states() const { return smaller_.states() + 1; }
  int spoiler_state(int position) const { return pairs_[position].first; }
  std::span<const Edge> moves(int position) const { return moves_[spoiler_state(position)]; }
  // `move` is a place in `moves(position)`.
  std::span<const Reply> replies(int position, int move) const {
    const size_t slot = first_slot_[position] + move;
    return {replies_.data() + first_reply_[slot], replies_.data() + first_reply_[slot + 1]};
  }

  // Throws std::invalid_argument unless the arena is built and every rank has a weight.
  void require_playable(size_t smaller_weights, size_t bigger_weights) const;

 private:
  bool step() override;
  int enter(int spoiler_state, int duplicator_state);

  Graph smaller_, bigger_;
  std::vector<std::pair<int, int>> pairs_;
  std::unordered_map<int64_t, int> position_of_;
  std::vector<Edges> moves_;
  std::vector<size_t> first_slot_, first_reply_{0};
  std::vector<Reply> replies_;
};

}  // namespace quaksmt
