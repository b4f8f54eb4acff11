#include "inclusion/watches.hpp"

#include <algorithm>
#include <deque>

#include "core/sorted.hpp"
#include "inclusion/simulation.hpp"
#include "inclusion/stems.hpp"

namespace quaksmt {
namespace {

constexpr int kNone = -1;

// For each watch, its runs and those of them that are marked.
struct Stack : std::vector<IntPair> {};

uint64_t hash_of(const Stack& stack) {
  uint64_t hash = 0;
  for (const auto [watched, marked] : stack) hash = mix(mix(hash, watched), marked);
  return hash;
}

struct WatchNode {
  int state;
  SetId reached;
  int stack;
  bool operator==(const WatchNode&) const = default;
};

uint64_t hash_of(const WatchNode& place) { return mix(mix(mix(0, place.state), place.reached), place.stack); }

struct WatchStep {
  int letter, target;
  bool is_marked = false, renews = false;
  int level = 0;  // the first watch that the step does not simply keep
};

struct NodeRecord {
  std::vector<WatchStep> steps;
  Ints ranks;          // once it is done with: one more than the watches that it needs
  int node = kNone;    // as the search for components numbers it
  int number = kNone;  // within the group that is being ranked
  bool is_root = false;
};

class Watches {
 public:
  Watches(const Comparison& comparison, Stems& stems, bool by_renewal, int depth, Meter& meter)
      : smaller_(comparison.smaller),
        stems_(stems),
        sets_(stems.sets),
        meter_(meter),
        marked_(comparison.bigger.marked_edges(), sets_, meter, &stems.guards),
        accepting_(sets_.subtract(sets_.where(std::vector<bool>(comparison.bigger.graph.states(), true)),
                                  sets_.where(comparison.bigger.states_of(Shape::kRejecting)))),
        by_renewal_(by_renewal),
        depth_(depth),
        done_(smaller_.graph.states()) {}

  std::optional<WatchTable> search() {
    const int first = entry(0, sets_.single(0));
    for (size_t at = 0; at < roots_.size(); ++at)
      if (known_[roots_[at]].ranks.empty() && !explore(roots_[at])) return {};
    return table(first);
  }

 private:
  int number(int state, SetId reached, const Stack& stack) {
    const auto [place, is_new] = places_.add({state, reached, stacks_.add(stack).first});
    if (is_new) known_.emplace_back();
    return place;
  }

  // The place at which a component of the smaller automaton is entered, or a watch is renewed.
  int entry(int state, SetId reached) {
    if (const int stem = stems_.found.cover(state, reached); stem != Stems::kNone)
      reached = stems_.found[stem].value;
    const int place = number(state, reached, by_renewal_ ? Stack{{{reached, kEmpty}}} : Stack{});
    if (!std::exchange(known_[place].is_root, true)) roots_.push_back(place);
    return place;
  }

  // One state that accepts everything does for all.
  SetId after(SetId reached, const Edge& edge) {
    const SetId all = stems_.after(reached, edge);
    int least = kNone;
    if (stems_.is_settled(all))
      sets_.for_each(sets_.intersect(all, stems_.universal()),
                     [&](int state) { least = least < 0 ? state : least; });
    return least == kNone ? all : sets_.single(least);
  }

  SetId marked_after(IntPair watch, int letter) {
    return sets_.unite(marked_(watch.first, letter), stems_.post(watch.second, letter));
  }

  WatchStep by_levels(const Stack& stack, const Edge& edge, SetId reached) {
    SetId free = sets_.intersect(reached, accepting_), renewed = kEmpty;
    Stack later;
    for (const IntPair watch : stack) {
      const SetId going_on = sets_.intersect(stems_.post(watch.first, edge.label), free);
      const SetId marked = sets_.intersect(marked_after(watch, edge.label), going_on);
      if (marked == going_on) {
        renewed = going_on;
        break;
      }
      later.push_back({going_on, marked});
      free = sets_.subtract(free, sets_.subtract(going_on, marked));
    }
    const int level = later.size();
    if (renewed != kEmpty) later.push_back({renewed, kEmpty});
    free = sets_.subtract(free, renewed);
    if (free != kEmpty && later.size() < depth_) later.push_back({free, kEmpty});
    return {edge.label, number(edge.target, reached, later), edge.rank > 0, renewed != kEmpty, level};
  }

  WatchStep by_renewal(IntPair watch, const Edge& edge, SetId reached) {
    const SetId marked = sets_.intersect(marked_after(watch, edge.label), reached);
    if (stems_.is_settled(marked) || (marked != kEmpty && stems_.found.covers(edge.target, marked)))
      return {edge.label, entry(edge.target, marked), edge.rank > 0, true};
    return {edge.label, number(edge.target, reached, {{{reached, marked}}}), edge.rank > 0, false,
            reached != kEmpty};
  }

  bool stays(int source, int target) const {
    return smaller_.parts.of[source] == smaller_.parts.of[target] && smaller_.can_loop_at(source);
  }

  void expand(int place) {
    const WatchNode from = places_[place];
    const Stack stack = stacks_[from.stack];
    std::vector<WatchStep> steps;
    for (const Edge& edge : stems_.moves(smaller_.graph.out(from.state), from.reached)) {
      const SetId reached = after(from.reached, edge);
      steps.push_back(!stays(from.state, edge.target) ? WatchStep{edge.label, entry(edge.target, reached)}
                      : by_renewal_                   ? by_renewal(stack[0], edge, reached)
                                                      : by_levels(stack, edge, reached));
    }
    // Small sets go first, since they serve for most others.
    std::ranges::stable_sort(steps, {},
                             [&](const WatchStep& step) { return sets_.size(places_[step.target].reached); });
    meter_.spend(300 + 200 * steps.size());
    meter_.hold(places_.size());
    known_[place].steps = std::move(steps);
  }

  // A place that is done with, and has no more states than this one; or kNone.
  int done_below(int place) {
    const auto [state, reached, _] = places_[place];
    int last = kNone;
    const auto is_below = [&, reached = reached](int id) {
      return sets_.subset(places_[last = id].reached, reached);
    };
    return done_[state].covers(sets_.signature(reached), is_below, meter_) ? last : kNone;
  }

  // Depth first. It stays in the component of the smaller automaton in which it starts.
  bool explore(int root) {
    std::vector<IntPair> path;  // a place, and its next step
    const auto enter = [&](int place) {
      known_[place].node = components_.enter();
      entered_.push_back(place);
      expand(place);
      path.push_back({place, 0});
    };
    for (enter(root); !path.empty();) {
      const auto [place, at] = path.back();
      if (at == known_[place].steps.size()) {
        path.pop_back();
        Ints members;
        const auto collect = [&](int node) { members.push_back(entered_[node]); };
        if (components_.leave(known_[place].node, collect) && !finish(members)) return false;
        continue;
      }
      ++path.back().second;
      int& target = known_[place].steps[at].target;
      if (!stays(places_[place].state, places_[target].state) || !known_[target].ranks.empty()) continue;
      if (known_[target].node != kNone) {
        components_.close_cycle(known_[target].node);
      } else if (const int below = done_below(target); below != kNone) {
        target = below;
      } else {
        enter(target);
      }
    }
    return true;
  }

  bool finish(const Ints& component) {
    const bool can_loop = smaller_.can_loop_at(places_[component[0]].state);
    for (const int place : component) known_[place].ranks.push_back(can_loop ? finished_ + 1 : 0);
    if (!can_loop) return true;
    ++finished_;
    for (std::vector<std::pair<Ints, int>> groups{{component, 0}}; !groups.empty();) {
      const auto [places, level] = std::move(groups.back());
      groups.pop_back();
      if (!rank(places, level, groups)) return false;
    }
    for (const int place : component) {
      const auto [state, reached, _] = places_[place];
      const auto is_above = [&, reached = reached](int id) {
        return sets_.subset(reached, places_[id].reached);
      };
      if (done_below(place) == kNone) done_[state].add(place, sets_.signature(reached), is_above, meter_);
    }
    return true;
  }

  // While a group has a mark, its watch at this level must last. The steps that renew it are then taken out,
  // and the components that are left become groups of the next level.
  bool rank(const Ints& places, int level, std::vector<std::pair<Ints, int>>& groups) {
    for (int at = 0; at < places.size(); ++at) known_[places[at]].number = at;
    bool has_mark = false, loses_watch = false;
    Edges kept;
    for (const int place : places) {
      meter_.spend(50 + 10 * known_[place].steps.size());
      for (const WatchStep& step : known_[place].steps) {
        if (known_[step.target].number == kNone || step.level < level) continue;
        has_mark |= step.is_marked;
        loses_watch |= step.level == level && !step.renews;
        if (step.level > level) kept.push_back({0, 0, known_[place].number, known_[step.target].number});
      }
    }
    for (const int place : places) known_[place].number = kNone;
    if (!has_mark || loses_watch) return !has_mark;
    const Components parts = components(Graph(places.size(), 1, std::move(kept)));
    const size_t first = groups.size();
    groups.resize(first + parts.count, {{}, level + 1});
    for (int at = 0; at < places.size(); ++at) {
      known_[places[at]].ranks.push_back(parts.of[at]);
      groups[first + parts.of[at]].first.push_back(places[at]);
    }
    return true;
  }

  WatchTable table(int first) {
    WatchTable table;
    Numbering<IntPair> rows, sets, letters;
    const auto set = [&](SetId id) {
      const auto [place, is_new] = sets.add({id, 0});
      if (is_new)
        sets_.for_each(id, [&, &own = table.sets.emplace_back()](int state) { own.push_back(state); });
      return place;
    };
    rows.add({first, 0});
    for (int row = 0; row < rows.size(); ++row) {
      const auto [state, reached, stack] = places_[rows[row].first];
      const NodeRecord& known = known_[rows[row].first];
      Ints notes{known.ranks[0]}, steps;
      for (size_t at = 1; at < known.ranks.size() && at <= stacks_[stack].size(); ++at) {
        const auto [watched, marked] = stacks_[stack][at - 1];
        notes.insert(notes.end(), {set(watched), set(marked), known.ranks[at]});
      }
      std::vector<std::pair<int, int>> distinct;
      for (const WatchStep& step : known.steps)
        distinct.emplace_back(letters.add({step.letter, 0}).first, rows.add({step.target, 0}).first);
      std::ranges::sort(distinct);
      drop_repeats(distinct);
      for (const auto& [letter, target] : distinct) steps.insert(steps.end(), {letter, target});
      meter_.spend(100 + 50 * known.steps.size());
      table.rows.push_back({state, set(reached), std::move(notes), std::move(steps)});
    }
    for (int letter = 0; letter < letters.size(); ++letter)
      table.letters.push_back(stems_.guards.spelled({{letters[letter].first}, {}}).stem);
    return table;
  }

  const Buchi& smaller_;
  Stems& stems_;
  StateSets& sets_;
  Meter& meter_;
  Successors marked_;
  const SetId accepting_;
  const bool by_renewal_;
  const int depth_;  // the most watches

  Numbering<Stack> stacks_;
  Numbering<WatchNode> places_;
  std::deque<NodeRecord> known_;  // by place
  Ints roots_, entered_;
  OpenComponents components_;
  std::vector<Antichain> done_;  // by state
  int finished_ = 0;
};

bool follow_simulation(const Comparison& comparison, Stems& stems, Meter& meter) {
  const auto pairs = simulating_pairs(comparison, meter);
  if (!pairs) return false;
  const Groups<int> bigger_states(comparison.smaller.graph.states(), [&](const auto& add) {
    for (const auto [state, bigger_state] : *pairs) add(state, bigger_state);
  });
  for (int state = 0; state < comparison.smaller.graph.states(); ++state) {
    for (const int bigger_state : bigger_states[state]) stems.sets.gather(bigger_state);
    stems.allowed.push_back(stems.sets.unite(stems.sets.take(), stems.universal()));
  }
  return true;
}

}  // namespace

std::optional<WatchTable> watch_table(const Comparison& comparison, Watching watching, Meter& meter) {
  Stems stems(comparison, meter);
  if (watching == Watching::kSimulated && !follow_simulation(comparison, stems, meter)) return {};
  if (stems.finish()) return {};
  const bool by_renewal = watching == Watching::kRenewal;
  // Most components need one watch, so more are taken only when those fail.
  for (int depth = 1;; depth *= 2) {
    if (auto table = Watches(comparison, stems, by_renewal, depth, meter).search()) return table;
    if (by_renewal || depth > comparison.bigger.graph.states()) return {};
  }
}

}  // namespace quaksmt
