// The one shape in which the kernel sees an automaton.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace quaksmt {

using Ints = std::vector<int>;

struct Edge {
  int label, rank, source, target;
};

// Immutable. State 0 is initial, and a higher rank weighs more. The sink is not stored.
class Graph {
 public:
  // Throws std::invalid_argument if there is no state or an edge is out of range.
  Graph(int states, int labels, std::vector<Edge> edges);

  int states() const { return static_cast<int>(first_.size()) - 1; }
  int labels() const { return labels_; }

  // The edges in the order given.
  const std::vector<Edge>& given() const { return given_; }

  // The edges by source, label and target. Of parallel edges only the best is kept: no value function
  // gains from a lower weight.
  std::span<const Edge> edges() const { return sorted_; }
  std::span<const Edge> out(int state) const {
    return {sorted_.data() + first_[state], sorted_.data() + first_[state + 1]};
  }
  std::span<const Edge> out(int state, int label) const;

  bool is_deterministic() const;
  Graph reversed() const;

 private:
  int labels_;
  std::vector<Edge> given_, sorted_;
  Ints first_;
};

// The labels along an infinite path: the stem once, then the loop for ever.
struct Lasso {
  Ints stem, loop;
};

}  // namespace quaksmt
