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
    edges.push_back({int(edges.size()), 0, move.source, move.target, move.flags & kAccepting});
  }
  return {states, int(moves.size()), std::move(edges), Acceptance::buchi()};
}

}  // namespace

Explored::Explored(int states, std::vector<Move> moves)
    : moves_(std::move(moves)), runs_(graph_of(states, moves_)) {}

Ints Explored::recurring() const {
  Ints places;
  for (const Edge& edge : graph().given())
    if (runs_.recurs(edge)) places.push_back(edge.label);
  return places;
}

Ints Explored::useful() const {
  Ints places;
  for (const Edge& edge : graph().given())
    if (runs_.is_useful(edge.target)) places.push_back(edge.label);
  return places;
}

bool Explored::accepts_within(int flag) const {
  const BestRuns flagged(
      filtered(graph(), [&](const Edge& edge) { return moves_[edge.label].flags & flag; }));
  return std::ranges::any_of(flagged.graph().edges(), [&](const Edge& edge) { return flagged.recurs(edge); });
}

Ints Explored::path(int source, int target) const {
  if (source < 0 || source >= states()) throw std::invalid_argument("there is no such state");
  if (source == target) return {};
  return labels_of(path_to_edge(graph(), source, [&](const Edge& edge) { return edge.target == target; }));
}

Ints Explored::path_to_accepting(int source) const {
  if (source < 0 || source >= states()) throw std::invalid_argument("there is no such state");
  const auto stays = [&](const Edge& edge) { return runs_.parts().inside(edge); };
  return labels_of(path_to_edge(graph(), source, [](const Edge& edge) { return edge.marks > 0; }, stays));
}

std::optional<Lasso> Explored::accepting_lasso() const {
  const std::optional<Run> run = runs_.some_run();
  if (!run) return {};
  return Lasso{labels_of(run->stem), labels_of(run->loop)};
}

bool LazyBuchi::explore(int64_t budget) {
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

int LazyBuchi::add_state(const State& state, int64_t distance) {
  assert(0 <= state[kStage] && state[kStage] < kStages);
  uint64_t hash = 0;
  for (int number : state) hash = mix(hash, number);
  const auto is_same = [&](int id) {
    return std::equal(state.begin(), state.end(), &numbers_[first_[id]], numbers_.data() + first_[id + 1]);
  };
  const int fresh = first_.size() - 1, id = table_.find_or_add(hash, is_same, fresh);
  if (id == fresh) {
    numbers_.insert(numbers_.end(), state.begin(), state.end());
    first_.push_back(numbers_.size());
    waiting_[state[kStage]].emplace(distance, id);
  }
  return id;
}

void LazyBuchi::add_move(int step, int flags, Sum weight, const State& target, int64_t distance) {
  checkpoint(200 + 20 * target.size());
  if (moves_.size() == INT32_MAX) throw std::bad_alloc();
  --budget_;
  moves_.push_back({step, flags, source_, add_state(target, distance), weight});
}

void LazyBuchi::merge_parallel_moves(size_t first) {
  const std::span fresh(moves_.begin() + first, moves_.end());
  std::ranges::sort(fresh, {},
                    [](const Move& m) { return std::tuple(m.target, m.flags, -m.weight, m.step); });
  const auto ends = [](const Move& move) { return std::pair(move.target, move.flags); };
  drop_repeats(moves_, ends, first);
}

}  // namespace quaksmt::nested
