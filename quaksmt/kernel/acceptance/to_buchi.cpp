#include "acceptance/to_buchi.hpp"

#include <algorithm>
#include <cassert>

#include "acceptance/cycles.hpp"
#include "core/id_table.hpp"
#include "core/sorted.hpp"

namespace quaksmt::acceptance {
namespace {

constexpr int kNoRegion = -1;

class BuchiTranslation {
 public:
  explicit BuchiTranslation(const Graph& graph)
      : graph_(graph),
        given_(graph.given()),
        budget_(given_.size()),
        cycles_(graph, budget_),
        reachable_(cycles_.reachable()),
        is_good_(given_.size()),
        home_(given_.size(), kNoRegion),
        jumps_(graph.states()) {}

  Copied run() {
    for (const Ints& component : cycles_.components(reachable_)) plan(component);
    for (int source = number_of(0, kNoRegion, 0); source < states_.size(); ++source) {
      const size_t before = edges_.size();
      add_edges(source);
      budget_.spend(1 + edges_.size() - before);
      budget_.hold(edges_.size());
    }
    const int states = states_.size();
    return {Graph(states, graph_.labels(), std::move(edges_), Acceptance::buchi()), std::move(origins_),
            std::move(copies_)};
  }

 private:
  struct Planned : Region {
    int first_copy;  // the copy that awaits the first goal; the others follow
  };
  struct Jump {
    int edge, region;
  };
  struct State {
    int region;  // kNoRegion before a jump
    int awaited;
  };

  void plan(const Ints& component) {
    const Condition condition = cycles_.simplified(cycles_.condition(), component);
    const size_t first = regions_.size();
    const auto keep = [&](Region region) {
      budget_.hold(held_ += region.edges.size() + 4 * region.goals.size());
      regions_.push_back({std::move(region), 0});
      return true;
    };
    if (condition.goals()) {
      if (!condition.is_false()) regions_.push_back({{component, *condition.goals()}, 0});
    } else {
      for (const Ints& part : cycles_.components(without_good_edges(component, condition)))
        cycles_.cover_cycles(part, condition, keep);
    }
    const auto added = std::span(regions_).subspan(first);
    const auto whole = std::ranges::find(added, component.size(), [](auto& r) { return r.edges.size(); });
    int copies = whole == added.end() ? 1 : copies_of(*whole);
    for (int at = 0; at < added.size(); ++at) {
      if (added.begin() + at == whole) {
        for (const int edge : component) home_[edge] = first + at;
      } else {
        added[at].first_copy = std::exchange(copies, copies + copies_of(added[at]));
        add_jumps(first + at);
      }
    }
  }

  static int copies_of(const Region& region) { return std::max<int>(1, region.goals.size()); }

  // Notes the edges that are on no rejecting cycle, and returns the others.
  Ints without_good_edges(Ints component, const Condition& condition) {
    for (const int edge : component) is_good_[edge] = true;
    cycles_.cover_edges(component, condition.negated(), [&](const Region& rejecting) {
      for (const int edge : rejecting.edges) is_good_[edge] = false;
      return true;
    });
    std::erase_if(component, [&](int edge) { return is_good_[edge]; });
    return component;
  }

  // It is enough to jump on edges of which each accepting cycle has one.
  void add_jumps(int number) {
    const Region& region = regions_[number];
    for (const int edge : region.edges) {
      const auto [label, rank, source, target, _] = given_[edge];
      if (region.goals.empty() ? target <= source : meets(edge, region.goals.back()))
        jumps_[source].push_back({edge, number});
    }
  }

  void add_edges(int source) {
    const int origin = origins_[source];
    const auto [region, awaited] = states_[source];
    const auto add = [&](int edge, bool is_marked, int to_region, int to_awaited) {
      const int target = number_of(given_[edge].target, to_region, to_awaited);
      edges_.push_back({given_[edge].label, given_[edge].rank, source, target, is_marked});
    };
    for (const int edge : leaving(origin, region == kNoRegion ? reachable_ : regions_[region].edges)) {
      const int counting = region == kNoRegion ? home_[edge] : region;
      if (counting == kNoRegion) {
        add(edge, is_good_[edge], kNoRegion, 0);
        continue;
      }
      const Goals& goals = regions_[counting].goals;
      int next = awaited;
      while (next < goals.size() && meets(edge, goals[next])) ++next;
      add(edge, next == goals.size(), region, next == goals.size() ? 0 : next);
    }
    if (region == kNoRegion)
      for (const Jump& jump : jumps_[origin]) add(jump.edge, false, jump.region, 0);
  }

  bool meets(int edge, const Sets& goal) const { return (cycles_.marks_of(edge) & goal).any(); }

  std::span<const int> leaving(int state, const Ints& edges) const {
    return with_key(edges, state, [&](int edge) { return given_[edge].source; });
  }

  int number_of(int origin, int region, int awaited) {
    const int copy = awaited + (region == kNoRegion ? 0 : regions_[region].first_copy);
    const auto [number, is_new] = numbers_.add({origin, copy});
    if (is_new) {
      states_.push_back({region, awaited});
      origins_.push_back(origin);
      copies_.push_back(copy);
    }
    assert(states_[number].region == region && states_[number].awaited == awaited);
    return number;
  }

  const Graph& graph_;
  const Edges& given_;
  Budget budget_;
  Cycles cycles_;
  const Ints reachable_;
  std::vector<Planned> regions_;
  int64_t held_ = 0;
  std::vector<bool> is_good_;             // by edge
  Ints home_;                             // by edge: the region without a copy that it is in
  std::vector<std::vector<Jump>> jumps_;  // by source
  Numbering<IntPair> numbers_;
  std::vector<State> states_;
  Edges edges_;
  Ints origins_, copies_;
};

}  // namespace

Copied to_buchi(const Graph& graph) { return BuchiTranslation(graph).run(); }

}  // namespace quaksmt::acceptance
