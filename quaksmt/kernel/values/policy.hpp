// What the searches for the best sums share.
//
// Under an average or a discounted sum a best run needs no memory: it can leave each state by one fixed edge.
// Such a choice of edges is a policy. Edges are named by their place in `Graph::edges()`.
#pragma once

#include "core/checkpoint.hpp"
#include "core/components.hpp"

namespace quaksmt {

// `graph` with a loop of rank 0, under one new label, on each state that has no edge. The loop stands for the
// sink, and only a dead end needs one: any other way to go on weighs at least as much. Under Büchi acceptance
// the loop has no mark, so no accepting run takes it. The edges are given in the order of `edges()`.
Graph prolonged(const Graph& graph);

// `graph` with the sink as one more state, and an edge to it, by the first label that is missing, from each
// state that misses one. Those are enough to find the worst runs.
Graph with_sink(const Graph& graph);

// Throws std::invalid_argument unless every state has an edge, and every rank is below `ranks`.
void require_prolonged(const Graph& graph, size_t ranks = INT32_MAX);

// A number for each state, the same for two states exactly when the policy takes the same ranks from both for
// ever. Throws std::invalid_argument unless `choice` has an edge for each state.
Ints alike(const Graph& graph, const Ints& choice);

// An edge with its place instead of its label. Searches keep copies of these where they will need them, since
// on a large graph each look-up by place is a cache miss.
struct Arrow {
  int place = -1, rank = -1, source = 0, target = 0;
};

inline Arrow arrow(const Graph& graph, const Edge& edge) {
  return {graph.place_of(edge), edge.rank, edge.source, edge.target};
}

// The edges into each state; if `within` is given, only those inside its components.
Groups<Arrow> incoming(const Graph& graph, const Components* within = nullptr);

// A policy under improvement, among the edges of `into`.
template <class Value>
class Policy {
 public:
  Policy(int states, Groups<Arrow> into, const std::vector<Value>& weights)
      : choice(states),
        value(states, Value(0)),
        into(std::move(into)),
        weights(weights),
        marked_(states, false) {}

  Array<Arrow> choice;
  Array<Value> value;
  const Groups<Arrow> into;
  const std::vector<Value>& weights;  // by rank

  // The edges into `queue[at]`. Meanwhile it fetches what later states of the queue will need, each link of
  // the chain in good time: on a large graph, waiting for memory would cost more than all the rest.
  std::span<const Arrow> into_next(const Ints& queue, size_t at) const {
    if (at + 3 * kLookAhead < queue.size()) {
      into.prefetch(queue[at + 3 * kLookAhead]);
      __builtin_prefetch(into[queue[at + 2 * kLookAhead]].data());
      __builtin_prefetch(&value[queue[at + 2 * kLookAhead]]);
      for (const Arrow& edge : into[queue[at + kLookAhead]]) {
        __builtin_prefetch(&value[edge.source]);
        __builtin_prefetch(&choice[edge.source]);
        __builtin_prefetch(&weights[edge.rank]);
      }
    }
    return into[queue[at]];
  }

  // Visits `states`, which the policy must not leave: each cycle as a whole, and then each other state after
  // its successor.
  void traverse(std::span<const int> states, const auto& on_cycle, const auto& on_tail) {
    for (int state : states) {
      for (path_.clear(); !marked_[state]; state = choice[state].target) {
        marked_[state] = true;
        path_.push_back(state);
      }
      size_t tail = 0;
      while (tail < path_.size() && path_[tail] != state) ++tail;
      if (tail < path_.size()) on_cycle(std::span<const int>(path_).subspan(tail));
      while (tail > 0) on_tail(path_[--tail]);
    }
    for (int state : states) marked_[state] = false;
  }

  // Switches to every edge that `gains`, which also raises the value of its source. A gain is passed on to
  // the predecessors at once, for the price of a few sweeps: otherwise it would take a round for each state
  // of a chain. Tells whether any edge gained.
  bool improve(std::span<const int> states, const auto& gains) {
    int64_t budget = 0;
    for (int state : states) budget += kSweeps * into[state].size();
    bool improved = false;
    for (wave_.assign(states.begin(), states.end()); !wave_.empty(); wave_.swap(next_wave_)) {
      checkpoint();
      next_wave_.clear();
      for (int state : wave_) marked_[state] = true;
      for (size_t at = 0; at < wave_.size(); ++at) {
        const int state = wave_[at];
        marked_[state] = false;
        if (budget <= 0) continue;
        budget -= into[state].size();
        for (const Arrow& edge : into_next(wave_, at)) {
          if (!gains(edge)) continue;
          improved = true;
          choice[edge.source] = edge;
          if (!marked_[edge.source]) next_wave_.push_back(edge.source);
          marked_[edge.source] = true;
        }
      }
    }
    return improved;
  }

 private:
  static constexpr int64_t kSweeps = 3;
  static constexpr size_t kLookAhead = 8;

  std::vector<bool> marked_;
  Ints path_, wave_, next_wave_;
};

}  // namespace quaksmt
