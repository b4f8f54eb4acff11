#include "values/cycle_ranks.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>

#include "core/checkpoint.hpp"

namespace quaksmt {
namespace {

constexpr int kOnNoCycle = -1;

struct Arc {
  int place, rank, source, target;
};

// The ends of the arcs are numbered below `states`, and each arc has its answer from `low` to `high`.
struct Subproblem {
  std::vector<Arc> arcs;
  int states, low, high;
};

// The components of the arcs that reach `rank`.
Components merged_at(const Subproblem& problem, int rank) {
  Edges heavy;
  for (const Arc& arc : problem.arcs)
    if (arc.rank >= rank) heavy.push_back({0, 0, arc.source, arc.target});
  return components(Graph(problem.states, 1, std::move(heavy)));
}

// Numbers the ends of the arcs from 0 on, in the same order, so that a problem costs only as much as its
// arcs.
void renumber(Subproblem& problem) {
  Ints number(problem.states + 1, 0);
  for (const Arc& arc : problem.arcs) number[arc.source + 1] = number[arc.target + 1] = 1;
  std::partial_sum(number.begin(), number.end(), number.begin());
  for (Arc& arc : problem.arcs) arc.source = number[arc.source], arc.target = number[arc.target];
  problem.states = number.back();
}

}  // namespace

Ints cycle_ranks(const Graph& graph, const Components& parts) {
  Ints answer(graph.edges().size(), kOnNoCycle);
  std::vector<Subproblem> problems{{{}, graph.states(), 0, 0}};
  for (const Edge& edge : graph.edges()) {
    if (!parts.inside(edge)) continue;
    problems[0].arcs.push_back({graph.place_of(edge), edge.rank, edge.source, edge.target});
    problems[0].high = std::max(problems[0].high, edge.rank);
  }
  while (!problems.empty()) {
    Subproblem problem = std::move(problems.back());
    problems.pop_back();
    assert(problem.low <= problem.high);
    checkpoint(50 * problem.arcs.size());
    std::erase_if(problem.arcs, [&](const Arc& arc) {
      const bool is_settled = arc.source == arc.target || problem.low == problem.high;
      if (is_settled) answer[arc.place] = std::min(arc.rank, problem.high);
      return is_settled;
    });
    if (problem.arcs.empty()) continue;
    renumber(problem);
    const int middle = problem.low + (problem.high - problem.low + 1) / 2;
    const Components merged = merged_at(problem, middle);
    Subproblem upper{{}, problem.states, middle, problem.high};
    size_t kept = 0;
    for (const Arc arc : problem.arcs) {
      const int source = merged.of[arc.source], target = merged.of[arc.target];
      if (arc.rank >= middle && source == target) {
        upper.arcs.push_back(arc);
      } else {
        problem.arcs[kept++] = {arc.place, arc.rank, source, target};
      }
    }
    problem.arcs.resize(kept);
    problems.push_back({std::move(problem.arcs), merged.count, problem.low, middle - 1});
    problems.push_back(std::move(upper));
  }
  return answer;
}

}  // namespace quaksmt
