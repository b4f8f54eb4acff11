// Some edges of a graph as a graph of their own, whose size depends on them alone.
#pragma once

#include "core/graph.hpp"

namespace quaksmt {

class Subgraph {
 public:
  // `places` are among the given edges of `whole`. Throws a std::logic_error if there is none, or no such
  // one.
  Subgraph(const Graph& whole, const Ints& places) : graph_(renumbered(whole, places)) {}

  // A label is the edge's place in the whole graph. States and ranks are numbered anew.
  const Graph& graph() const { return graph_; }
  // For each rank, what it is in the whole graph.
  const Ints& ranks() const { return ranks_; }

  // The places of the edges inside each component that has any.
  std::vector<Ints> components() const;
  // A shortest walk from `start` whose last edge ends in one of `ends`, or has one of `ranks`, all as the
  // whole graph numbers them. It is empty if there is none.
  Ints walk(int start, Ints ends, Ints ranks) const;

 private:
  Graph renumbered(const Graph& whole, const Ints& places);

  Ints states_, ranks_;
  Graph graph_;
};

// The labels of the edges whose rank is `kept`.
Ints labels_by_rank(const Graph& graph, const Ints& is_kept);

}  // namespace quaksmt
