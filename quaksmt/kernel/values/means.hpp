// The greatest cycle mean of each component, by Howard's policy iteration (Cochet-Terrasson et al., 1998).
//
// Take the best cycle of the policy, lead every state to it, and give each state the potential "weight of its
// path, less the mean for every step". An edge that raises a potential either shortens the way or closes a
// better cycle. Once there is none, no cycle beats the mean, and a cycle attains it exactly when each of its
// edges is tight: it accounts for the whole difference between the potentials of its ends.
//
// Nothing is divided, so `Number` is any exact type with +, -, * and <.
#pragma once

#include <algorithm>
#include <bit>
#include <cassert>
#include <optional>
#include <utility>

#include "core/components.hpp"
#include "values/policy.hpp"

namespace quaksmt {

template <class Number>
struct Mean {
  Number sum, length;

  bool operator<(const Mean& other) const { return sum * other.length < other.sum * length; }
};

template <class Number>
struct TightEdges {
  std::vector<Mean<Number>> means;  // increasing from the floor
  Graph graph;                      // a tight edge has the rank of its component's mean, any other 0
};

// No number in the search is longer. A step adds at most 2 · states · weight to a potential, and a round
// takes fewer than 8 · edges steps.
inline int bits_for_means(const Graph& graph, const std::vector<int64_t>& weights) {
  uint64_t magnitudes = 0;
  for (int64_t weight : weights) magnitudes |= weight < 0 ? -uint64_t(weight) : weight;
  return std::bit_width(magnitudes) + std::bit_width(16 * graph.edges().size()) +
         std::bit_width(unsigned(graph.states()));
}

template <class Number>
class Howard {
 public:
  // Takes a prolonged graph, and the weight of each rank.
  Howard(const Graph& graph, const std::vector<Number>& weights)
      : graph_(graph),
        parts_(components(graph)),
        policy_(graph.states(), incoming(graph, &parts_), weights),
        led_(graph.states(), false) {
    require_prolonged(graph, weights.size());
  }

  TightEdges<Number> solve() {
    choose_greedily();
    const Groups<int> members = parts_.members();
    std::vector<std::pair<Mean<Number>, int>> found;
    for (int part = 0; part < parts_.count; ++part)
      if (!policy_.into[members[part].front()].empty()) found.emplace_back(best_mean(members[part]), part);
    std::ranges::stable_sort(found, [](const auto& a, const auto& b) { return a.first < b.first; });

    std::vector<Mean<Number>> means{{policy_.weights[0], Number(1)}};
    Edges edges;
    edges.reserve(graph_.edges().size());
    for_each_checked(graph_.edges(), [&](const Edge& edge) { edges.emplace_back(edge).rank = 0; });
    for (const auto& [mean, part] : found) {
      if (means.back() < mean) means.push_back(mean);
      for (int state : members[part]) {
        checkpoint(20);
        for (const Edge& edge : graph_.out(state))
          if (parts_.inside(edge) && !(through(edge, mean) < policy_.value[state]))
            edges[graph_.place_of(edge)].rank = means.size() - 1;
      }
    }
    return {std::move(means), graph_.with_edges(graph_.states(), std::move(edges))};
  }

 private:
  static constexpr int kHorizon = 24, kStatesInCache = 4096;

  // The first policy takes the heaviest path of a few steps. On a large graph these sweeps, which read the
  // edges in order, are far cheaper than the rounds that they save.
  void choose_greedily() {
    Array<std::pair<Arrow, Number>> inside;  // with its weight
    inside.reserve(graph_.edges().size());
    for (int state = 0; state < graph_.states(); ++state) {
      checkpoint(10 * graph_.out(state).size());
      for (const Edge& edge : graph_.out(state))
        if (parts_.inside(edge)) inside.emplace_back(arrow(graph_, edge), policy_.weights[edge.rank]);
    }
    Array<Number> heaviest(graph_.states(), Number(0)), shorter = heaviest;
    for (int steps = graph_.states() > kStatesInCache ? kHorizon : 1; steps > 0; --steps) {
      checkpoint(inside.size());
      heaviest.swap(shorter);
      int source = -1;
      for (const auto& [edge, weight] : inside) {
        const Number offer = weight + shorter[edge.target];
        const bool is_first = std::exchange(source, edge.source) != edge.source;
        const bool is_heavier = heaviest[source] < offer;
        const bool is_best = is_first | is_heavier;  // no branch, since it could not be predicted
        heaviest[source] = is_best ? offer : heaviest[source];
        if (steps == 1 && is_best) policy_.choice[source] = edge;
      }
    }
  }

  // Potentials are scaled by the length of the cycle.
  Number through(const auto& edge, const Mean<Number>& mean) const {
    return policy_.weights[edge.rank] * mean.length - mean.sum + policy_.value[edge.target];
  }

  Mean<Number> best_mean(std::span<const int> states) {
    while (true) {
      const auto [mean, root] = best_cycle(states);
      lead_to(root, mean, states.size());
      const auto gains = [&, &mean = mean](const Arrow& edge) {
        Number offer = through(edge, mean);
        if (!(policy_.value[edge.source] < offer)) return false;
        policy_.value[edge.source] = std::move(offer);
        return true;
      };
      if (!policy_.improve(states, gains)) return mean;
    }
  }

  // Its mean, and one of its states.
  std::pair<Mean<Number>, int> best_cycle(std::span<const int> states) {
    std::optional<std::pair<Mean<Number>, int>> best;
    const auto weigh = [&](std::span<const int> cycle) {
      Mean<Number> mean{Number(0), Number(cycle.size())};
      for (int state : cycle) mean.sum = mean.sum + policy_.weights[policy_.choice[state].rank];
      if (!best || best->first < mean) best.emplace(mean, cycle.front());
    };
    policy_.traverse(states, weigh, [](int) {});
    assert(best.has_value());
    return *best;
  }

  // Leads the whole component to `root`, leaving the policy only where it goes elsewhere.
  void lead_to(int root, const Mean<Number>& mean, size_t size) {
    order_.assign(1, root);
    led_[root] = true;
    policy_.value[root] = Number(0);
    const auto lead = [&](const Arrow& edge) {
      if (led_[edge.source]) return false;
      checkpoint(50);
      led_[edge.source] = true;
      policy_.choice[edge.source] = edge;
      policy_.value[edge.source] = through(edge, mean);
      order_.push_back(edge.source);
      return true;
    };
    size_t followed = 0;
    const auto follow_policy = [&] {
      for (; followed < order_.size(); ++followed) {
        for (const Arrow& edge : policy_.into_next(order_, followed))
          if (policy_.choice[edge.source].place == edge.place) lead(edge);
      }
    };
    follow_policy();
    for (size_t i = 0; order_.size() < size; ++i) {
      for (const Arrow& edge : policy_.into_next(order_, i))
        if (lead(edge)) follow_policy();
    }
    assert(order_.size() == size);
    for (int state : order_) led_[state] = false;
  }

  const Graph& graph_;
  const Components parts_;
  Policy<Number> policy_;  // its values are the potentials
  std::vector<bool> led_;
  Ints order_;
};

}  // namespace quaksmt
