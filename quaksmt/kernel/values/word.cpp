#include "values/word.hpp"

#include <algorithm>
#include <new>

#include "core/components.hpp"
#include "core/id_table.hpp"

namespace quaksmt {
namespace {

constexpr int kNone = -1, kAny = INT32_MAX;

struct Arrival {
  int state, weakest;
};

struct AfterStem {
  std::vector<Arrival> arrivals{{0, kAny}};
  int heaviest = 0;
};

AfterStem read_stem(const Graph& graph, const Word& word) {
  AfterStem after;
  Ints weakest(graph.states(), kNone), reached;
  for (int position = 0; position < word.loop_start(); ++position) {
    for (const Arrival& from : after.arrivals) {
      checkpoint();
      for (int label : word.labels(position)) {
        for (const Edge& edge : graph.out(from.state, label)) {
          if (weakest[edge.target] == kNone) reached.push_back(edge.target);
          weakest[edge.target] = std::max(weakest[edge.target], std::min(from.weakest, edge.rank));
          after.heaviest = std::max(after.heaviest, edge.rank);
        }
      }
    }
    after.arrivals.clear();
    for (int state : reached) after.arrivals.push_back({state, std::exchange(weakest[state], kNone)});
    reached.clear();
  }
  return after;
}

// Searches the pairs of a state and a position in the loop, along the edges of at least `min_rank`.
class LoopSearch {
 public:
  LoopSearch(const Graph& graph, const Word& word, int min_rank = 0)
      : graph_(graph), word_(word), min_rank_(min_rank) {}

  Numbering<IntPair> pairs;          // in the order entered
  int heaviest = 0, cyclic = kNone;  // the greatest rank of any edge, and of one on a cycle

  void explore(const AfterStem& stem) {
    for (const Arrival& arrival : stem.arrivals) search({arrival.state, word_.loop_start()}, kAny);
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

}  // namespace

int rank_inf(const Graph& graph, const Word& word) {
  const AfterStem stem = read_stem(graph, word);
  int high = 0;
  for (const auto& [state, weakest] : stem.arrivals)
    for (const Edge& edge : graph.out(state)) high = std::max(high, std::min(weakest, edge.rank));
  return bisect(high, [&](int rank) {
    LoopSearch loop(graph, word, rank);
    return std::ranges::any_of(stem.arrivals, [&](const Arrival& arrival) {
      return arrival.weakest >= rank && loop.finds_cycle({arrival.state, word.loop_start()});
    });
  });
}

int rank_sup(const Graph& graph, const Word& word) {
  const AfterStem stem = read_stem(graph, word);
  LoopSearch loop(graph, word);
  loop.explore(stem);
  return std::max(stem.heaviest, loop.heaviest);
}

int rank_lim_inf(const Graph& graph, const Word& word) {
  LoopSearch all(graph, word);
  all.explore(read_stem(graph, word));
  return bisect(all.cyclic, [&](int rank) {
    LoopSearch loop(graph, word, rank);
    for (int pair = 0; pair < all.pairs.size(); ++pair) {
      const IntPair start = all.pairs[pair];  // every cycle passes the start of the loop
      if (start.second == word.loop_start() && loop.finds_cycle(start)) return true;
    }
    return false;
  });
}

int rank_lim_sup(const Graph& graph, const Word& word) {
  LoopSearch loop(graph, word);
  loop.explore(read_stem(graph, word));
  return std::max(loop.cyclic, 0);
}

}  // namespace quaksmt
