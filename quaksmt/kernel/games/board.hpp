// An arena with weights, and the step that both the game and the gap search take on it.
#pragma once

#include <algorithm>
#include <memory>
#include <type_traits>

#include "games/arena.hpp"

namespace quaksmt {

// The nominal nanoseconds of an addition and a comparison.
template <class Number>
constexpr int kOperationCost = std::is_integral_v<Number> ? 2 : 60;

template <class Number>
struct RunGap {
  int position;
  Number gap;
};

// Duplicator's best run to each of her states, by position, against one run of Spoiler's.
template <class Number>
using Front = std::vector<RunGap<Number>>;

template <class Number>
struct Board {
  std::shared_ptr<const Arena> arena;
  std::vector<Number> smaller, bigger;  // by rank

  std::span<const Edge> moves(const Front<Number>& front) const { return arena->moves(front[0].position); }

  Number gain(const Edge& move, const Reply& reply) const { return bigger[reply.rank] - smaller[move.rank]; }

  // Fills `next` with the front after `move`, where `after(gap, gain)` is the new gap. Counts the replies.
  template <class After>
  int64_t follow(const Front<Number>& front, int move, After after, Front<Number>& next) const {
    next.clear();
    for (const RunGap<Number>& run : front)
      for (const Reply& reply : arena->replies(run.position, move))
        next.push_back({reply.position, after(run.gap, gain(moves(front)[move], reply))});
    const int64_t count = next.size();
    std::ranges::sort(next, {}, &RunGap<Number>::position);
    size_t kept = 0;
    for (const RunGap<Number>& run : next) {
      if (kept == 0 || next[kept - 1].position != run.position) {
        next[kept++] = run;
      } else if (next[kept - 1].gap < run.gap) {
        next[kept - 1] = run;
      }
    }
    next.erase(next.begin() + kept, next.end());
    return count;
  }
};

}  // namespace quaksmt
