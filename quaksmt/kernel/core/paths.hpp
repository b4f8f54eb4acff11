// Parts of a graph, reachability, and shortest paths by number of edges.
#pragma once

#include <functional>

#include "core/graph.hpp"

namespace quaksmt {

using EdgeTest = std::function<bool(const Edge&)>;

// The same states, with only the edges that pass.
Graph filtered(const Graph& graph, const EdgeTest& keep);

// The same edges, each with the rank `rank_of(edge)`. They keep their places in `edges()`.
Graph reranked(const Graph& graph, const auto& rank_of) {
  Edges edges;
  edges.reserve(graph.edges().size());
  for (const Edge& edge : graph.edges()) edges.emplace_back(edge).rank = rank_of(edge);
  return graph.with_edges(graph.states(), std::move(edges));
}

// The graph in which each edge's label is its place among the given edges of `graph`. So none is merged.
Graph indexed(const Graph& graph);

// By state: does the initial one reach it?
std::vector<bool> reachable(const Graph& graph);

// By state: can it reach, in no or more steps, the source of an edge that passes?
std::vector<bool> leading_to(const Graph& graph, const EdgeTest& goal);

// The states that the initial one reaches through `useful` ones, renumbered in breadth-first order.
Graph restricted(const Graph& graph, const std::vector<bool>& useful);

// A shortest path from `start` whose last edge is a `goal`; empty if there is none. If a test is given for
// them, all its edges are `allowed`.
Edges path_to_edge(const Graph& graph, int start, const EdgeTest& goal, const EdgeTest& allowed = {});

// A short cycle of `allowed` edges that begins with `first` and has an edge for each goal. There must be one.
Edges cycle_from(const Graph& graph, const Edge& first, const EdgeTest& allowed,
                 const std::vector<EdgeTest>& goals = {});

Ints labels_of(std::span<const Edge> path);

}  // namespace quaksmt
