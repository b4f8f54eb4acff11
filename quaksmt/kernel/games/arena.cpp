#include "games/arena.hpp"

#include <algorithm>
#include <stdexcept>

#include "core/checkpoint.hpp"

namespace quaksmt {
namespace {

int64_t key(int high, int low) { return int64_t(high) << 32 | low; }

// The sink is the state after the last.
template <class Visit>
void for_each_edge(const Graph& graph, int state, int label, Visit visit) {
  const int sink = graph.states();
  const auto edges = state == sink ? std::span<const Edge>() : graph.out(state, label);
  if (edges.empty()) visit(Edge{label, 0, state, sink});
  for (const Edge& edge : edges) visit(edge);
}

bool is_weighed(const Graph& graph, size_t weights) {
  return weights > 0 && std::ranges::all_of(graph.edges(), [&](const Edge& e) { return e.rank < weights; });
}

}  // namespace

Arena::Arena(Graph smaller, Graph bigger)
    : smaller_(std::move(smaller)), bigger_(std::move(bigger)), moves_(spoiler_states()) {
  if (smaller_.labels() != bigger_.labels()) throw std::invalid_argument("the alphabets differ");
  enter(0, 0);
}

int Arena::enter(int spoiler_state, int duplicator_state) {
  const auto [entry, is_new] = position_of_.try_emplace(key(spoiler_state, duplicator_state), size());
  if (is_new) pairs_.emplace_back(spoiler_state, duplicator_state);
  return entry->second;
}

bool Arena::step() {
  if (first_slot_.size() == pairs_.size()) {
    position_of_ = decltype(position_of_)();
    return false;
  }
  const auto [state, duplicator_state] = pairs_[first_slot_.size()];
  Edges& moves = moves_[state];
  if (moves.empty()) {
    for (int label = 0; label < smaller_.labels(); ++label)
      for_each_edge(smaller_, state, label, [&](const Edge& move) { moves.push_back(move); });
  }
  first_slot_.push_back(first_reply_.size() - 1);
  for (const Edge& move : moves) {
    for_each_edge(bigger_, duplicator_state, move.label, [&](const Edge& reply) {
      replies_.push_back({reply.rank, enter(move.target, reply.target)});
      spend(60);
    });
    first_reply_.push_back(replies_.size());
  }
  return true;
}

void Arena::require_playable(size_t smaller_weights, size_t bigger_weights) const {
  if (!done()) throw std::invalid_argument("the arena is not built yet");
  if (!is_weighed(smaller_, smaller_weights) || !is_weighed(bigger_, bigger_weights))
    throw std::invalid_argument("a rank has no weight");
}

}  // namespace quaksmt
