#include "values/delays.hpp"

#include <algorithm>
#include <stdexcept>

#include "core/checkpoint.hpp"

namespace quaksmt {
namespace {

constexpr int64_t kUnbounded = INT64_MAX, kLimit = int64_t{1} << 62;

void append(Ints& labels, const Ints& more) { labels.insert(labels.end(), more.begin(), more.end()); }

class Search {
 public:
  Search(const Graph& graph, const Delays& delays)
      : delays_(delays),
        all_(graph),
        waiting_(filtered(graph, [&](const Edge& edge) { return keeps_waiting(edge); })),
        longest_(waiting_.parts().count) {}

  std::optional<LongestDelay> run() {
    if (!all_.is_useful(0)) return {};
    const Edges to_starve = to_request([&](const Edge& edge) { return waiting_.is_useful(edge.target); });
    if (!to_starve.empty()) return ended(LongestDelay::kStarves, 0, to_starve, waiting_);
    weigh_components();
    int64_t worst = 0;
    for (const Edge& edge : waiting_.graph().edges())
      if (delays_.is_request[edge.label]) worst = std::max(worst, through(edge));
    if (worst == kUnbounded) return growing();
    Edges stem = to_request([&](const Edge& edge) { return through(edge) == worst; });
    if (!stem.empty() && longest_from(stem.back().target) > 0) {
      const auto is_tight = [&](const Edge& edge) { return through(edge) == longest_from(edge.source); };
      extend(stem, [&](const Edge& edge) { return longest_from(edge.target) == 0; }, is_tight);
    }
    return ended(LongestDelay::kFinite, worst, stem, all_);
  }

 private:
  bool keeps_waiting(const Edge& edge) const {
    return !delays_.is_grant[edge.label] && all_.is_useful(edge.target);
  }
  bool gains(const Edge& edge) const {
    return delays_.weight[edge.label] > 0 && waiting_.parts().inside(edge);
  }
  int64_t longest_from(int state) const { return longest_[waiting_.parts().of[state]]; }

  int64_t through(const Edge& edge) const {
    if (gains(edge) || longest_from(edge.target) == kUnbounded) return kUnbounded;
    const int64_t sum = delays_.weight[edge.label] + longest_from(edge.target);
    if (sum >= kLimit) throw std::overflow_error("a delay is too long");
    return sum;
  }

  void weigh_components() {
    for (const int state : waiting_.parts().members().in_order()) {
      checkpoint(20);
      int64_t& longest = longest_[waiting_.parts().of[state]];
      for (const Edge& edge : waiting_.graph().out(state)) longest = std::max(longest, through(edge));
    }
  }

  Edges to_request(const EdgeTest& will_do) const {
    return path_to_edge(all_.graph(), 0, [&](const Edge& edge) {
      return delays_.is_request[edge.label] && keeps_waiting(edge) && will_do(edge);
    });
  }

  void extend(Edges& path, const EdgeTest& goal, const EdgeTest& allowed = {}) const {
    const Edges more = path_to_edge(waiting_.graph(), path.back().target, goal, allowed);
    assert(!more.empty());
    path.insert(path.end(), more.begin(), more.end());
  }

  static LongestDelay ended(LongestDelay::Kind kind, int64_t value, const Edges& stem, const BestRuns& runs) {
    const Run rest = *runs.some_run(stem.empty() ? 0 : stem.back().target);
    return {kind, value, labels_of(stem), {}, {labels_of(rest.stem), labels_of(rest.loop)}, {}};
  }

  // A request that can be made again and again is preferred, since then one word has no bound.
  LongestDelay growing() const {
    const auto recurs = [&](const Edge& edge) { return all_.recurs(edge); };
    const auto gains_for_ever = [&](const Edge& edge) { return gains(edge) && recurs(edge); };
    const std::vector<bool> can_gain = leading_to(filtered(waiting_.graph(), recurs), gains_for_ever);
    Edges stem = to_request([&](const Edge& edge) { return recurs(edge) && can_gain[edge.target]; });
    const bool can_repeat = !stem.empty();
    if (!can_repeat) stem = to_request([&](const Edge& edge) { return through(edge) == kUnbounded; });
    const size_t request = stem.size() - 1;
    extend(stem, [&](const Edge& edge) { return gains(edge); }, can_repeat ? EdgeTest(recurs) : EdgeTest());
    const Edge gain = stem.back();
    stem.pop_back();
    LongestDelay result = ended(LongestDelay::kGrows, 0, stem, all_);
    result.cycle = labels_of(cycle_from(waiting_.graph(), gain, {}));
    if (!can_repeat) return result;
    const auto is_marked = [&](const Edge& edge) { return all_.graph().is_marked(edge); };
    const Edges to_mark = path_to_edge(all_.graph(), gain.source, is_marked, recurs);
    result.back = labels_of(to_mark);
    if (const int again = stem[request].source; to_mark.back().target != again)
      append(result.back, labels_of(path_to_edge(
                              all_.graph(), to_mark.back().target,
                              [&](const Edge& edge) { return edge.target == again; }, recurs)));
    append(result.back, labels_of(std::span(stem).subspan(request)));
    return result;
  }

  const Delays& delays_;
  const BestRuns all_, waiting_;
  std::vector<int64_t> longest_;  // by component of `waiting_`
};

}  // namespace

std::optional<LongestDelay> longest_delay(const Graph& graph, const Delays& delays) {
  const size_t labels = graph.labels();
  if (delays.is_request.size() != labels || delays.is_grant.size() != labels ||
      delays.weight.size() != labels)
    throw std::invalid_argument("a label has no meaning");
  if (std::ranges::any_of(delays.weight, [](int64_t weight) { return weight < 0 || weight >= kLimit; }))
    throw std::overflow_error("a weight is out of range");
  return Search(graph, delays).run();
}

}  // namespace quaksmt
