#include "nested/exploration.hpp"

#include <cassert>
#include <stdexcept>

#include "core/checkpoint.hpp"
#include "core/paths.hpp"
#include "core/sorted.hpp"

namespace quaksmt::nested {
namespace {

Graph graph_of(int states, const std::vector<Move>& moves) {
  Edges edges;
  edges.reserve(moves.size());
  for (const Move& move : moves) {
    checkpoint(20);
    edges.push_back({int(edges.size()), move.flags & kAccepting, move.source, move.target});
  }
  return {states, int(moves.size()), std::move(edges)};
}

}  // namespace

Explored::Explored(int states, std::vector<Move> moves)
    : moves_(std::move(moves)),
      graph_(graph_of(states, moves_)),
      parts_(components(graph_)),
      is_fair_(parts_.count) {
  for (const Edge& edge : graph_.edges())
    if (edge.rank != 0 && parts_.inside(edge)) is_fair_[parts_.of[edge.source]] = true;
}

Ints Explored::recurring() const {
  Ints places;
  for (const Edge& edge : graph_.given())
    if (recurs(edge)) places.push_back(edge.label);
  return places;
}

Ints Explored::useful() const {
  const std::vector<bool> is_live = leading_to(graph_, [&](const Edge& edge) { return recurs(edge); });
  Ints places;
  for (const Edge& edge : graph_.given())
    if (is_live[edge.target]) places.push_back(edge.label);
  return places;
}

bool Explored::accepts_within(int flag) const {
  const Graph graph = filtered(graph_, [&](const Edge& edge) { return moves_[edge.label].flags & flag; });
  const Components parts = components(graph);
  return std::ranges::any_of(graph.edges(),
                             [&](const Edge& edge) { return edge.rank && parts.inside(edge); });
}

Ints Explored::path(int source, int target) const {
  if (source < 0 || source >= states()) throw std::invalid_argument("there is no such state");
  if (source == target) return {};
  return labels_of(path_to_edge(graph_, source, [&](const Edge& edge) { return edge.target == target; }));
}

Ints Explored::path_to_accepting(int source, bool stays) const {
  if (source < 0 || source >= states()) throw std::invalid_argument("there is no such state");
  return labels_of(path_to_edge(graph_, source, [&](const Edge& edge) {
    return edge.rank != 0 && parts_.inside(edge) && (!stays || parts_.of[edge.source] == parts_.of[source]);
  }));
}

std::optional<Lasso> Explored::accepting_lasso() const {
  if (std::ranges::find(is_fair_, true) == is_fair_.end()) return {};
  Lasso lasso{path_to_accepting(0, /*stays=*/false), {}};
  assert(!lasso.stem.empty());
  const int accepting = lasso.stem.back();
  lasso.loop = path(moves_[accepting].target, moves_[accepting].source);
  lasso.loop.push_back(accepting);
  return lasso;
}

bool Exploration::explore(int64_t budget) {
  const auto is_whole = [&] {
    return std::ranges::all_of(waiting_, [](auto& queue) { return queue.empty(); });
  };
  for (budget_ = budget; budget_ > 0 && !is_whole(); --budget_) {
    while (waiting_[turn_ = (turn_ + 1) % kStages].empty()) continue;
    source_ = waiting_[turn_].top().second;
    waiting_[turn_].pop();
    const size_t first = moves_.size();
    expand(State(numbers_.begin() + first_[source_], numbers_.begin() + first_[source_ + 1]));
    if (!keeps_letters_) merge_parallel_moves(first);
  }
  return is_whole();
}

int Exploration::add_state(const State& state, int64_t distance) {
  assert(0 <= state[0] && state[0] < kStages);
  uint64_t hash = 0;
  for (int number : state) hash = mix(hash, number);
  const auto is_same = [&](int id) {
    return std::equal(state.begin(), state.end(), &numbers_[first_[id]], numbers_.data() + first_[id + 1]);
  };
  const int fresh = first_.size() - 1, id = table_.find_or_add(hash, is_same, fresh);
  if (id == fresh) {
    numbers_.insert(numbers_.end(), state.begin(), state.end());
    first_.push_back(numbers_.size());
    waiting_[state[0]].emplace(distance, id);
  }
  return id;
}

void Exploration::add_move(int step, int flags, Sum weight, const State& target, int64_t distance) {
  checkpoint(200 + 20 * target.size());
  if (moves_.size() == INT32_MAX) throw std::bad_alloc();
  --budget_;
  moves_.push_back({step, flags, source_, add_state(target, distance), weight});
}

void Exploration::merge_parallel_moves(size_t first) {
  const std::span fresh(moves_.begin() + first, moves_.end());
  std::ranges::sort(fresh, {},
                    [](const Move& m) { return std::tuple(m.target, m.flags, -m.weight, m.step); });
  const auto ends = [](const Move& move) { return std::pair(move.target, move.flags); };
  drop_repeats(moves_, ends, first);
}

}  // namespace quaksmt::nested
