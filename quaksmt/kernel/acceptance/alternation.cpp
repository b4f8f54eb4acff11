#include "acceptance/alternation.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "acceptance/cycles.hpp"
#include "core/id_table.hpp"
#include "core/paths.hpp"
#include "labels/unite.hpp"

namespace quaksmt::acceptance {
namespace {

constexpr int kNone = -1;
constexpr int64_t kLabelSteps = 2'000'000;
constexpr int kStepsPerMove = 12;
constexpr size_t kMostCompared = 64;  // comparing moves takes quadratic time

// The goals of all components in one list, and where each state's component has its own.
struct ComponentGoals {
  struct Range {
    int first = 0, end = 0;
  };
  Goals goals;
  std::vector<Range> of_state;
  std::optional<int> unsupported_state;
};

void validate(const Alternating& alternating) {
  const auto require = [](int number, int bound) {
    if (number < 0 || number >= bound) throw std::invalid_argument("a state is out of range");
  };
  for (const Edge& edge : alternating.graph.given()) require(edge.source, alternating.states());
  for (const int start : alternating.starts) require(start, alternating.graph.states());
  for (const Ints& conjunction : alternating.conjunctions)
    for (const int state : conjunction) require(state, alternating.states());
  require(0, alternating.states());
}

ComponentGoals obligations_of(const Alternating& alternating, Budget& budget) {
  validate(alternating);
  Edges branches;
  for (Edge edge : alternating.graph.given())
    for (const int target : alternating.states_at(edge.target)) branches.emplace_back(edge).target = target;
  Ints all(branches.size());
  std::iota(all.begin(), all.end(), 0);
  const Graph graph(alternating.states(), alternating.graph.labels(), branches,
                    alternating.graph.acceptance());
  ComponentGoals result{{}, std::vector<ComponentGoals::Range>(graph.states()), {}};
  Cycles cycles(graph, budget);
  for (const Ints& component : cycles.components(all)) {
    const Condition condition = cycles.simplified(cycles.condition(), component);
    const std::optional<Goals> goals = !cycles.find(component, condition)             ? Goals{Sets()}
                                       : !cycles.find(component, condition.negated()) ? Goals()
                                                                                      : condition.goals();
    if (!goals) {
      result.unsupported_state = branches[component[0]].source;
      break;
    }
    const int first = result.goals.size();
    result.goals.insert(result.goals.end(), goals->begin(), goals->end());
    for (const int edge : component)
      result.of_state[branches[edge].source] = {first, int(result.goals.size())};
  }
  return result;
}

// In order, 2q for each state q that a branch is in, and also 2q + 1 if that branch owes.
using Branches = Ints;

struct Subset {
  Branches branches;
  int watched;  // a goal, or kNone if no branch has one
  bool operator==(const Subset&) const = default;
};

uint64_t hash_of(const Subset& subset) {
  uint64_t hash = subset.watched;
  for (const int branch : subset.branches) hash = mix(hash, branch);
  return hash;
}

// Where the branches can go, and the letters that take them there, as a node.
using Moves = std::map<Branches, int>;

class Breakpoints {
 public:
  Breakpoints(const Alternating& alternating, const Formulas& formulas)
      : alternating_(alternating),
        given_(alternating.graph.given()),
        numbered_(*alternating.graph.acceptance()),
        propositions_(formulas.propositions),
        budget_(given_.size()),
        obligations_(obligations_of(alternating, budget_)),
        graph_(indexed(alternating.graph)),
        labels_(in_one_order(formulas.diagram, formulas.propositions, formulas.orders, kLabelSteps)),
        accepts_all_(graph_.states()) {
    if (obligations_.unsupported_state) throw std::invalid_argument("a component is not supported");
    labels_.bdd.allow(kLabelSteps + 16 * formulas.diagram.nodes.size());
    for (const Edge& edge : given_) {
      if (labels_.roots.at(edge.label) == kTrue && edge.source == edge.target) {
        budget_.spend(numbered_.condition.terms.size());
        if (numbered_.condition.holds(numbered_.marks[edge.marks])) accepts_all_[edge.source] = true;
      }
    }
  }

  Subsets run() {
    // An initial state that stands for several starts watches a goal that no other state does.
    const bool is_single = alternating_.starts.size() == 1;
    if (!is_single) subsets_.add({{}, 0});
    for (const int start : alternating_.starts) {
      const Subset subset = watching_next(arriving(start), kNone);
      is_single ? void(subsets_.add(subset)) : add_edges(0, subset);
    }
    for (int source = !is_single; source < subsets_.size(); ++source)
      add_edges(source, Subset(subsets_[source]));

    Ints roots;
    for (const Edge& edge : edges_) roots.push_back(edge.label);
    Tabulation table = tabulate(propositions_, labels_.bdd, roots, {labels_.bdd.order()});
    for (int at = 0; at < edges_.size(); ++at) edges_[at].label = table.labels[at];
    std::vector<Ints> members(subsets_.size());
    for (int state = 0; state < members.size(); ++state)
      for (const int branch : subsets_[state].branches)
        if (branch % 2 == 0) members[state].push_back(branch / 2);
    return {Graph(members.size(), table.formulas.diagram.roots.size(), std::move(edges_)),
            std::move(table.formulas), std::move(members)};
  }

 private:
  void add_edges(int source, const Subset& from) {
    Moves moves = {{{}, kTrue}};
    for (const int branch : from.branches) {
      // A branch that owes stands for the one in the same state that does not.
      if (branch % 2 == 0 && std::ranges::binary_search(from.branches, branch + 1)) continue;
      moves = together(moves, moves_of(branch / 2, branch % 2 ? from.watched : kNone));
    }
    for (const auto& [branches, letters] : moves) {
      const bool owes = std::ranges::any_of(branches, [](int branch) { return branch % 2; });
      const Subset to = owes ? Subset{branches, from.watched} : watching_next(branches, from.watched);
      edges_.push_back({letters, !owes && to.watched <= from.watched, source, subsets_.add(to).first});
      budget_.spend(kStepsPerMove + branches.size());
    }
    budget_.hold(edges_.size());
  }

  // Watches the next goal after `watched` that some branch has, or else the first.
  Subset watching_next(const Branches& branches, int watched) const {
    int first = INT32_MAX, next = INT32_MAX;
    for (const int branch : branches) {
      const auto range = obligations_.of_state[branch / 2];
      if (range.first == range.end) continue;
      first = std::min(first, range.first);
      if (watched + 1 < range.end) next = std::min(next, std::max(range.first, watched + 1));
    }
    Subset subset{{}, next != INT32_MAX ? next : first != INT32_MAX ? first : kNone};
    for (const int branch : branches) {
      subset.branches.push_back(branch);
      if (has_goal(branch / 2, subset.watched)) subset.branches.push_back(branch + 1);
    }
    return subset;
  }

  bool has_goal(int state, int goal) const {
    return obligations_.of_state[state].first <= goal && goal < obligations_.of_state[state].end;
  }

  Branches arriving(int destination, int owed = kNone) const {
    Branches branches;
    for (const int state : alternating_.states_at(destination)) {
      if (accepts_all_[state]) continue;
      branches.push_back(2 * state);
      if (has_goal(state, owed)) branches.push_back(2 * state + 1);
    }
    std::ranges::sort(branches);
    return branches;
  }

  const Moves& moves_of(int state, int owed) {
    const auto [entry, is_new] = moves_of_.try_emplace({state, owed});
    if (is_new) {
      for (const Edge& edge : graph_.out(state)) {
        const bool pays = owed != kNone && (numbered_.marks[edge.marks] & obligations_.goals[owed]).any();
        add(entry->second, arriving(edge.target, pays ? kNone : owed),
            labels_.roots[given_[edge.label].label]);
      }
      drop_dominated(entry->second);
    }
    return entry->second;
  }

  Moves together(const Moves& first, const Moves& second) {
    Moves both;
    for (const auto& [some, their_letters] : first) {
      for (const auto& [others, letters] : second) {
        budget_.spend(1);
        const int common = labels_.bdd.apply(Bdd::kAnd, their_letters, letters);
        if (common == kFalse) continue;
        Branches all;
        std::ranges::set_union(some, others, std::back_inserter(all));
        add(both, std::move(all), common);
      }
    }
    drop_dominated(both);
    return both;
  }

  void add(Moves& moves, Branches branches, int letters) {
    budget_.spend(kStepsPerMove + branches.size());
    int& known = moves.try_emplace(std::move(branches), kFalse).first->second;
    known = labels_.bdd.apply(Bdd::kOr, known, letters);
  }

  // Fewer branches, of which fewer owe, are never worse (Gastin and Oddoux, CAV 2001).
  void drop_dominated(Moves& moves) {
    if (moves.size() > kMostCompared) return;
    budget_.spend(moves.size() * moves.size() / 4);
    for (auto& [more, letters] : moves)
      for (const auto& [fewer, better] : moves)
        if (fewer.size() < more.size() && std::ranges::includes(more, fewer))
          letters = labels_.bdd.apply(Bdd::kAndNot, letters, better);
    std::erase_if(moves, [](const auto& move) { return move.second == kFalse; });
  }

  const Alternating& alternating_;
  const Edges& given_;
  const Numbered numbered_;
  const int propositions_;
  Budget budget_;
  const ComponentGoals obligations_;
  const Graph graph_;
  Ordered labels_;
  std::vector<bool> accepts_all_;                  // by state
  std::map<std::pair<int, int>, Moves> moves_of_;  // by state and the goal that it owes
  Numbering<Subset> subsets_;
  Edges edges_;  // labelled with nodes
};

}  // namespace

std::optional<int> unsupported_state(const Alternating& alternating) {
  Budget budget(alternating.graph.given().size());
  return obligations_of(alternating, budget).unsupported_state;
}

Subsets without_alternation(const Alternating& alternating, const Formulas& formulas) {
  try {
    return Breakpoints(alternating, formulas).run();
  } catch (const TooComplex&) {
    throw TooLarge("the limit on decision diagrams");
  }
}

}  // namespace quaksmt::acceptance
