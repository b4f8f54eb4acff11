// Reachability, and shortest paths by number of edges.
#pragma once

#include <functional>

#include "core/graph.hpp"

namespace quaksmt {

using EdgeTest = std::function<bool(const Edge&)>;

// The same states, with only the edges that pass.
Graph filtered(const Graph& graph, const EdgeTest& keep);

// By state: can it reach, in no or more steps, the source of an edge that passes?
std::vector<bool> leading_to(const Graph& graph, const EdgeTest& goal);

// The states that the initial one reaches through `useful` ones, renumbered in breadth-first order.
Graph restricted(const Graph& graph, const std::vector<bool>& useful);

// A shortest path from `start` whose last edge passes; empty if there is none.
std::vector<Edge> path_to_edge(const Graph& graph, int start, const EdgeTest& goal);

}  // namespace quaksmt
