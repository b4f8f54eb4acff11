#include "values/word.hpp"

#include <algorithm>
#include <new>

#include "core/components.hpp"
#include "core/id_table.hpp"
#include "values/spread.hpp"

namespace quaksmt {
namespace {

constexpr int kNone = -1, kAny = INT32_MAX;

// Searches the pairs of a state and a position in the loop, along the edges of at least `min_rank`.
class LoopSearch {
 public:
  LoopSearch(const Graph& graph, const Word& word, int min_rank = 0)
      : graph_(graph), word_(word), min_rank_(min_rank) {}

  Numbering<IntPair> pairs;          // in the order entered
  int heaviest = 0, cyclic = kNone;  // the greatest rank of any edge, and of one on a cycle

  void explore(const Scores<int>& after_stem) {
    for (const auto& [state, _] : after_stem) search({state, word_.loop_start()}, kAny);
  }

  // If it finds one, the search is over.
  bool finds_cycle(IntPair start) {
    search(start, 0);
    return cyclic != kNone;
  }

 private:
  struct Visit {
    int pair;
    std::span<const int> labels;  // those still to try
    std::span<const Edge> edges;
  };

  void search(IntPair start, int enough) {
    for (arrive(start, kNone); !path_.empty() && cyclic < enough;) {
      Visit& visit = path_.back();
      const auto [state, position] = pairs[visit.pair];
      const auto edge = std::ranges::find_if(visit.edges, [&](const Edge& e) { return e.rank >= min_rank_; });
      if (edge != visit.edges.end()) {
        visit.edges = {edge + 1, visit.edges.end()};
        arrive({edge->target, word_.after(position)}, edge->rank);
      } else if (!visit.labels.empty()) {
        visit.edges = graph_.out(state, visit.labels.front());
        visit.labels = visit.labels.subspan(1);
      } else {
        components_.leave(visit.pair, [](int) {});
        path_.pop_back();
      }
    }
  }

  void arrive(IntPair at, int rank) {
    heaviest = std::max(heaviest, rank);
    const auto [pair, fresh] = pairs.add(at);
    if (fresh) {
      checkpoint();
      if (pair > INT32_MAX / 2) throw std::bad_alloc();
      path_.push_back({pair, word_.labels(at.second), {}});
      components_.enter(rank);
    } else if (components_.is_open(pair)) {
      cyclic = std::max(cyclic, components_.close_cycle(pair, rank));
    }
  }

  const Graph& graph_;
  const Word& word_;
  const int min_rank_;
  Array<Visit> path_;
  OpenComponents components_;
};

// The greatest rank up to `high` that is `reached`. The floor always is, by the sink.
int bisect(int high, const auto& reached) {
  int low = 0;
  while (low < high) {
    const int middle = high - (high - low) / 2;
    if (reached(middle)) {
      low = middle;
    } else {
      high = middle - 1;
    }
  }
  return low;
}

int rank_inf(const Graph& graph, const Word& word) {
  const auto weakest = [](int past, int rank) { return std::min(past, rank); };
  const Scores<int> arrivals = spread(graph, {{0, kAny}}, 0, word.stem(), word.admitting(), weakest).first;
  int high = 0;
  for (const auto& [state, past] : arrivals)
    for (const Edge& edge : graph.out(state)) high = std::max(high, weakest(past, edge.rank));
  return bisect(high, [&](int rank) {
    LoopSearch loop(graph, word, rank);
    return std::ranges::any_of(arrivals, [&](const auto& arrival) {
      return arrival.second >= rank && loop.finds_cycle({arrival.first, word.loop_start()});
    });
  });
}

}  // namespace

int rank_of_word(const Graph& graph, Basic kind, const Word& word) {
  if (kind == Basic::kInf) return rank_inf(graph, word);
  const auto heaviest = [](int past, int rank) { return std::max(past, rank); };
  const auto [arrivals, heaviest_in_stem] =
      spread(graph, {{0, 0}}, 0, word.stem(), word.admitting(), heaviest);
  LoopSearch all(graph, word);
  all.explore(arrivals);
  if (kind == Basic::kSup) return std::max(heaviest_in_stem, all.heaviest);
  if (kind == Basic::kLimSup) return std::max(all.cyclic, 0);
  return bisect(all.cyclic, [&](int rank) {
    LoopSearch loop(graph, word, rank);
    for (int pair = 0; pair < all.pairs.size(); ++pair) {
      const IntPair start = all.pairs[pair];  // every cycle passes the start of the loop
      if (start.second == word.loop_start() && loop.finds_cycle(start)) return true;
    }
    return false;
  });
}

}  // namespace quaksmt
