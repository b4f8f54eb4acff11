// The runs that `Fairness` gives as evidence. Each is put together from a few shortest paths.
#include <algorithm>
#include <cassert>

#include "core/checkpoint.hpp"
#include "fair/fairness.hpp"
#include "fair/marks.hpp"

namespace quaksmt::fair {
namespace {

constexpr auto kAny = [](const Edge&) { return true; };

// A path that grows by shortest paths.
class Walk {
 public:
  Walk(const Graph& graph, int start) : graph_(graph), end_(start) {}

  Ints places;
  int end() const { return end_; }
  bool has_mark() const {
    return std::ranges::any_of(places, [&](int place) { return is_marked(graph_.edges()[place]); });
  }

  void take(const Edge& edge) {
    assert(edge.source == end_);
    places.push_back(&edge - graph_.edges().data());
    end_ = edge.target;
  }

  // Goes along `allowed` edges to the nearest that is a `goal`, and gives that one without taking it.
  const Edge* approach(const auto& allowed, const auto& goal) {
    std::vector<const Edge*> arrival(graph_.states());
    Ints order{end_};
    for (size_t i = 0; i < order.size(); ++i) {
      checkpoint();
      for (const Edge& edge : graph_.out(order[i])) {
        if (!allowed(edge)) continue;
        if (goal(edge)) return follow(arrival, edge.source), &edge;
        if (edge.target == end_ || arrival[edge.target]) continue;
        arrival[edge.target] = &edge;
        order.push_back(edge.target);
      }
    }
    return nullptr;
  }

  // Like `approach`, for a goal that is known to be in reach, and takes it too.
  void pass(const auto& allowed, const auto& goal) {
    const Edge* edge = approach(allowed, goal);
    assert(edge);
    take(*edge);
  }

  void return_to(int state, const auto& allowed) {
    if (end_ != state) pass(allowed, [&](const Edge& edge) { return edge.target == state; });
  }

 private:
  void follow(const std::vector<const Edge*>& arrival, int last) {
    std::vector<const Edge*> backwards;
    for (; last != end_; last = arrival[last]->source) backwards.push_back(arrival[last]);
    for (; !backwards.empty(); backwards.pop_back()) take(*backwards.back());
  }

  const Graph& graph_;
  int end_;
};

// A cycle of `inside` edges that starts with `first`, and goes on through a marked one if it `needs_mark`.
Walk cycle_from(const Graph& graph, const Edge& first, const auto& inside, bool needs_mark) {
  Walk cycle(graph, first.source);
  cycle.take(first);
  if (needs_mark && !is_marked(first)) cycle.pass(inside, is_marked);
  cycle.return_to(first.source, inside);
  return cycle;
}

// `stem` goes on along `allowed` edges to an `anchor` that is `inside`, where an accepting loop starts.
std::optional<Run> closed(const Graph& graph, Walk stem, const auto& allowed, const auto& inside,
                          const auto& anchor) {
  const Edge* first = stem.approach(allowed, [&](const Edge& edge) { return anchor(edge) && inside(edge); });
  if (!first) return {};
  return Run{std::move(stem.places), cycle_from(graph, *first, inside, true).places, {}};
}

}  // namespace

std::optional<Run> Fairness::run(Basic kind, int rank) const {
  const auto reaches = [&](const Edge& edge) { return edge.rank >= rank; };
  const auto recurring = [&](const Edge& edge) { return recurs(edge); };
  Walk stem(graph_, 0);
  if (kind == Basic::kLimSup) return closed(graph_, stem, kAny, recurring, reaches);
  if (kind == Basic::kSup) {
    const Edge* peak =
        stem.approach(kAny, [&](const Edge& edge) { return reaches(edge) && is_useful(edge.target); });
    if (!peak) return {};
    stem.take(*peak);
    return closed(graph_, stem, kAny, recurring, is_marked);
  }
  const Components heavy = components(graph_, rank);
  const auto inside = [&](const Edge& edge) { return reaches(edge) && heavy.inside(edge); };
  if (kind == Basic::kInf) return closed(graph_, stem, reaches, inside, is_marked);
  return closed(graph_, stem, kAny, inside, is_marked);
}

std::optional<Run> Fairness::run_with_detour(int rank) const {
  const Components heavy = components(graph_, rank);
  const auto inside = [&](const Edge& edge) { return edge.rank >= rank && heavy.inside(edge); };
  const auto recurring = [&](const Edge& edge) { return recurs(edge); };
  Walk stem(graph_, 0);
  if (std::ranges::any_of(graph_.edges(), [&](const Edge& edge) { return is_marked(edge) && inside(edge); }))
    if (auto lasso = closed(graph_, stem, kAny, inside, is_marked)) return lasso;

  const Edge* first = stem.approach(kAny, [&](const Edge& edge) { return inside(edge) && recurs(edge); });
  if (!first) return {};
  Walk loop = cycle_from(graph_, *first, inside, false), detour(graph_, stem.end());
  assert(!loop.has_mark());
  detour.pass(recurring, is_marked);
  detour.return_to(stem.end(), recurring);
  return Run{std::move(stem.places), std::move(loop.places), std::move(detour.places)};
}

}  // namespace quaksmt::fair
