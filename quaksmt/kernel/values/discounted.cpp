#include "values/discounted.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "values/policy.hpp"

namespace quaksmt {
namespace {

using Wide = __int128;

constexpr int kRounding = 3;  // of one step: the reward, the discount, and their product
constexpr int kNoise = 32;    // smaller gains, summed over the horizon, may be nothing but rounding

int64_t times(int64_t a, int64_t b) { return Wide(a) * b / kFixedOne; }

class Estimates {
 public:
  Estimates(const Graph& graph, const std::vector<int64_t>& rewards, const std::vector<int64_t>& discounts)
      : graph_(graph), discounts_(discounts), policy_(graph.states(), incoming(graph), rewards) {}

  Shortlist solve() {
    choose_greedily();
    iterate();
    choose_greedily();
    Wide residual = 0;
    for (int state = 0; state < graph_.states(); ++state)
      residual = std::max<Wide>(residual, std::abs(through(policy_.choice[state]) - policy_.value[state]));
    const Wide margin = 2 * ((residual + kRounding) * horizon() + kRounding);

    Shortlist edges;
    for (const Arrow& chosen : policy_.choice) {
      edges.choice.push_back(chosen.place);
      for (const Edge& edge : graph_.out(chosen.source)) {
        const int place = arrow(graph_, edge).place;
        if (place != chosen.place && through(edge) + margin >= through(chosen))
          edges.alternatives.push_back(place);
      }
    }
    return edges;
  }

 private:
  // At least 1 / (1 - λ), or else so large that no edge is ruled out.
  Wide horizon() const {
    return kFixedOne / std::max<int64_t>(kFixedOne - std::ranges::max(discounts_) - 1, 1) + 1;
  }

  int64_t through(const auto& edge) const {
    return policy_.weights[edge.rank] + times(discounts_[edge.rank], policy_.value[edge.target]);
  }

  void choose_greedily() {
    const auto worth = [&](const Edge& edge) { return std::pair(through(edge), edge.rank); };
    for (int state = 0; state < graph_.states(); ++state)
      policy_.choice[state] = arrow(graph_, *std::ranges::max_element(graph_.out(state), {}, worth));
  }

  void iterate() {
    Ints states(graph_.states());
    std::iota(states.begin(), states.end(), 0);
    const Wide noise = kNoise * horizon();
    const auto gains = [&](const Arrow& edge) {
      if (through(edge) <= policy_.value[edge.source] + noise) return false;
      raise(edge.source, through(edge));
      return true;
    };
    const auto on_tail = [&](int state) { raise(state, through(policy_.choice[state])); };
    const auto on_cycle = [&](std::span<const int> cycle) {
      raise(cycle.front(), for_ever(cycle));
      std::for_each(cycle.rbegin(), cycle.rend(), on_tail);
    };
    do policy_.traverse(states, on_cycle, on_tail);
    while (policy_.improve(states, gains));
  }

  // Estimates only rise and stay below one, so the iteration ends whatever the rounding does.
  void raise(int state, int64_t value) {
    policy_.value[state] = std::clamp(value, policy_.value[state], kFixedOne);
  }

  int64_t for_ever(std::span<const int> cycle) const {
    int64_t turn = 0, decay = kFixedOne;
    for (size_t at = cycle.size(); at-- > 0;) {
      const int rank = policy_.choice[cycle[at]].rank;
      turn = policy_.weights[rank] + times(discounts_[rank], turn);
      decay = times(discounts_[rank], decay);
    }
    return Wide(turn) * kFixedOne / (kFixedOne - decay);
  }

  const Graph& graph_;
  const std::vector<int64_t>& discounts_;
  Policy<int64_t> policy_;
};

}  // namespace

Shortlist shortlist(const Graph& graph, const std::vector<int64_t>& rewards,
                    const std::vector<int64_t>& discounts) {
  require_prolonged(graph, rewards.size());
  if (discounts.size() != rewards.size()) throw std::invalid_argument("a rank has no discount");
  for (size_t rank = 0; rank < rewards.size(); ++rank) {
    if (discounts[rank] < 0 || discounts[rank] >= kFixedOne)
      throw std::invalid_argument("a discount is out of range");
    if (rewards[rank] < 0 || rewards[rank] > kFixedOne - discounts[rank])
      throw std::invalid_argument("a reward is out of range");
  }
  return Estimates(graph, rewards, discounts).solve();
}

}  // namespace quaksmt
