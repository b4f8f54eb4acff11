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
struct Task {
  std::vector<Arc> arcs;
  int states, low, high;
};

// The components of the arcs that reach `rank`.
Components merged_at(const Task& task, int rank) {
  Edges heavy;
  for (const Arc& arc : task.arcs)
    if (arc.rank >= rank) heavy.push_back({0, 0, arc.source, arc.target});
  return components(Graph(task.states, 1, std::move(heavy)));
}

// Numbers the ends of the arcs from 0 on, in the same order, so that a task costs only as much as its arcs.
void renumber(Task& task) {
  Ints number(task.states + 1, 0);
  for (const Arc& arc : task.arcs) number[arc.source + 1] = number[arc.target + 1] = 1;
  std::partial_sum(number.begin(), number.end(), number.begin());
  for (Arc& arc : task.arcs) arc.source = number[arc.source], arc.target = number[arc.target];
  task.states = number.back();
}

}  // namespace

Ints cycle_ranks(const Graph& graph, const Components& parts) {
  Ints answer(graph.edges().size(), kOnNoCycle);
  std::vector<Task> tasks{{{}, graph.states(), 0, 0}};
  for (const Edge& edge : graph.edges()) {
    if (!parts.inside(edge)) continue;
    tasks[0].arcs.push_back({graph.place_of(edge), edge.rank, edge.source, edge.target});
    tasks[0].high = std::max(tasks[0].high, edge.rank);
  }
  while (!tasks.empty()) {
    Task task = std::move(tasks.back());
    tasks.pop_back();
    assert(task.low <= task.high);
    checkpoint(50 * task.arcs.size());
    std::erase_if(task.arcs, [&](const Arc& arc) {
      const bool is_settled = arc.source == arc.target || task.low == task.high;
      if (is_settled) answer[arc.place] = std::min(arc.rank, task.high);
      return is_settled;
    });
    if (task.arcs.empty()) continue;
    renumber(task);
    const int middle = task.low + (task.high - task.low + 1) / 2;
    const Components merged = merged_at(task, middle);
    Task upper{{}, task.states, middle, task.high};
    size_t kept = 0;
    for (const Arc arc : task.arcs) {
      const int source = merged.of[arc.source], target = merged.of[arc.target];
      if (arc.rank >= middle && source == target) {
        upper.arcs.push_back(arc);
      } else {
        task.arcs[kept++] = {arc.place, arc.rank, source, target};
      }
    }
    task.arcs.resize(kept);
    tasks.push_back({std::move(task.arcs), merged.count, task.low, middle - 1});
    tasks.push_back(std::move(upper));
  }
  return answer;
}

}  // namespace quaksmt
