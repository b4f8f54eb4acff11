// What the searches for best runs share.
//
// Under every value function a best run needs no memory: it can leave each state by one fixed edge. Such a
// choice of edges is a policy. Edges are named by their place in `Graph::edges()`.
#pragma once

#include <deque>

#include "core/graph.hpp"

namespace quaksmt {

// `graph` with a loop of rank 0, under one new label, on each state that has no edge. The loop stands for the
// sink, and only a dead end needs one: any other way to go on weighs at least as much. The edges are given in
// the order of `edges()`.
Graph prolonged(const Graph& graph);

// `graph` with the sink as one more state, and an edge to it, by the first label that is missing, from each
// state that misses one. Those are enough to find the worst runs.
Graph with_sink(const Graph& graph);

// Throws std::invalid_argument unless every state has an edge, and every rank is below `ranks`.
void require_prolonged(const Graph& graph, size_t ranks = INT32_MAX);

inline int place(const Graph& graph, const Edge& edge) { return &edge - graph.edges().data(); }

// The numbers below `size`, grouped by a key below `keys`.
class Groups {
 public:
  Groups(int size, int keys, const auto& key_of) : first_(size_t(keys) + 2, 0), members_(size) {
    for (int i = 0; i < size; ++i) ++first_[key_of(i) + 2];
    for (int key = 0; key < keys; ++key) first_[key + 2] += first_[key + 1];
    for (int i = 0; i < size; ++i) members_[first_[key_of(i) + 1]++] = i;
  }
  std::span<const int> operator[](int key) const {
    return {members_.data() + first_[key], members_.data() + first_[key + 1]};
  }

 private:
  Ints first_, members_;
};

// The edges into each state.
Groups incoming(const Graph& graph);

// A policy under improvement.
class Policy {
 public:
  explicit Policy(const Graph& graph)
      : choice(graph.states(), -1),
        into(incoming(graph)),
        edges_(graph.edges()),
        marked_(graph.states(), false) {}

  Ints choice;
  const Groups into;

  const Edge& edge(int state) const { return edges_[choice[state]]; }

  // Visits `states`, which the policy must not leave: each cycle as a whole, and then each other state after
  // its successor.
  void traverse(std::span<const int> states, const auto& on_cycle, const auto& on_tail) {
    for (int state : states) {
      for (path_.clear(); !marked_[state]; state = edge(state).target) {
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
    bool improved = false;
    for (int state : states) {
      budget += kSweeps * into[state].size();
      raised_.push_back(state);
      marked_[state] = true;
    }
    for (; !raised_.empty(); raised_.pop_front()) {
      marked_[raised_.front()] = false;
      if (budget < 0) continue;
      for (int index : into[raised_.front()]) {
        --budget;
        const int source = edges_[index].source;
        if (!gains(edges_[index])) continue;
        improved = true;
        choice[source] = index;
        if (!marked_[source]) raised_.push_back(source);
        marked_[source] = true;
      }
    }
    return improved;
  }

 private:
  static constexpr int64_t kSweeps = 3;

  std::span<const Edge> edges_;
  std::vector<bool> marked_;
  Ints path_;
  std::deque<int> raised_;
};

}  // namespace quaksmt
