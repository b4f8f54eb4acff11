#include "constructions/little_brothers.hpp"

#include <algorithm>
#include <utility>

#include "core/checkpoint.hpp"
#include "core/groups.hpp"
#include "core/id_table.hpp"
#include "core/paths.hpp"

namespace quaksmt {
namespace {

// A pair of states is taken for a simulation until one of its challenges has no answer left.
class SiblingSimulation {
 public:
  SiblingSimulation(const Graph& graph, int64_t allowance)
      : graph_(graph), edges_(graph.edges()), allowance_(allowance) {}

  // The edges from `state` with `label` lie between these places.
  IntPair siblings(int state, int label) const {
    const auto same = graph_.out(state, label);
    const int first = same.data() - edges_.data();
    return {first, first + int(same.size())};
  }

  bool has_steps() const { return allowance_ > 0; }

  // False also once the allowance has run out.
  bool outdoes(const Edge& greater, const Edge& lesser) {
    spend(1);
    if (!is_as_good(greater, lesser)) return false;
    if (greater.target == lesser.target) return true;
    if (!can_answer(lesser.target, greater.target)) return false;  // most pairs, which so take no memory
    const int pair = visit(lesser.target, greater.target);
    while (!open_.empty() && has_steps()) {
      const int challenge = open_.back();
      open_.pop_back();
      if (!is_lost_[challenges_[challenge].pair]) answer(challenge);
    }
    return open_.empty() && !is_lost_[pair];
  }

 private:
  static constexpr int kNone = -1;
  static constexpr int kStepsPerPair = 8;

  struct Challenge {
    int pair, edge;
    IntPair answers;   // those not yet tried
    int next_waiting;  // the next challenge whose answer relies on the same pair
  };

  void spend(int64_t steps) {
    allowance_ -= steps;
    checkpoint(20 * steps);
  }

  bool is_as_good(const Edge& greater, const Edge& lesser) const {
    return greater.rank >= lesser.rank &&
           (graph_.is_buchi() ? greater.marks >= lesser.marks : greater.marks == lesser.marks);
  }

  // Is there an answer to each first move?
  bool can_answer(int lesser, int greater) {
    return std::ranges::all_of(graph_.out(lesser), [&](const Edge& edge) {
      const auto [first, end] = siblings(greater, edge.label);
      spend(1 + end - first);
      return std::any_of(edges_.data() + first, edges_.data() + end,
                         [&](const Edge& answer) { return is_as_good(answer, edge); });
    });
  }

  // The number of a pair for which `can_answer` holds.
  int visit(int lesser, int greater) {
    const auto [pair, is_new] = pairs_.add({lesser, greater});
    if (!is_new) return pair;
    spend(kStepsPerPair);
    is_lost_.push_back(false);
    first_waiting_.push_back(kNone);
    for (const Edge& edge : graph_.out(lesser)) {
      const auto [first, end] = siblings(greater, edge.label);
      spend(1 + end - first);
      if (has_twin(edge, first, end)) continue;
      open_.push_back(challenges_.size());
      challenges_.push_back({pair, graph_.place_of(edge), {first, end}, kNone});
    }
    return pair;
  }

  // Does one of the answers lead to the very state that `edge` does?
  bool has_twin(const Edge& edge, int first, int end) const {
    return std::any_of(edges_.data() + first, edges_.data() + end, [&](const Edge& answer) {
      return answer.target == edge.target && is_as_good(answer, edge);
    });
  }

  void answer(int challenge) {
    const auto [pair, edge, answers, _] = challenges_[challenge];
    for (int answer = answers.first; answer < answers.second; ++answer) {
      spend(1);
      const int lesser = edges_[edge].target, greater = edges_[answer].target;
      if (!is_as_good(edges_[answer], edges_[edge])) continue;
      if (pairs_.find({lesser, greater}) == IdTable::kAbsent && !can_answer(lesser, greater)) continue;
      const int next = visit(lesser, greater);
      if (is_lost_[next]) continue;
      challenges_[challenge].answers.first = answer + 1;
      challenges_[challenge].next_waiting = std::exchange(first_waiting_[next], challenge);
      return;
    }
    is_lost_[pair] = true;
    for (int waiting = first_waiting_[pair]; waiting != kNone; waiting = challenges_[waiting].next_waiting)
      open_.push_back(waiting);
  }

  const Graph& graph_;
  const std::span<const Edge> edges_;
  int64_t allowance_;
  Numbering<IntPair> pairs_;
  std::vector<bool> is_lost_;
  Ints first_waiting_, open_;
  std::vector<Challenge> challenges_;
};

}  // namespace

Graph without_little_brothers(const Graph& graph, int64_t allowance) {
  const auto edges = graph.edges();
  SiblingSimulation simulation(graph, allowance);
  // An edge yields only to one that is still there, so of two equals one stays.
  std::vector<bool> is_dropped(edges.size());
  for (int edge = 0; edge < edges.size(); ++edge) {
    graph.prefetch([&](int steps) { return ahead(edges, edge, steps).target; });
    const auto [first, end] = simulation.siblings(edges[edge].source, edges[edge].label);
    for (int other = first; other < end && simulation.has_steps() && !is_dropped[edge]; ++other)
      is_dropped[edge] = other != edge && !is_dropped[other] && simulation.outdoes(edges[other], edges[edge]);
  }
  return filtered(graph, [&](const Edge& edge) { return !is_dropped[graph.place_of(edge)]; });
}

}  // namespace quaksmt
