#include "inclusion/rounds.hpp"

#include <cassert>
#include <tuple>

namespace quaksmt {
namespace {

using Search = Frontier<ByParts>;

struct End {
  int state;
  Place place;
  int origin = 0;  // the end of the round before at which this one began
  Ints word = {};

  auto key() const { return std::tuple(state, place.reached, place.watched); }
};

class Rounds {
 public:
  Rounds(const Comparison& comparison, Stems& stems, RoundRules& rules, Meter& meter)
      : loops_(comparison.smaller.loops), stems_(stems), rules_(rules), meter_(meter) {}

  std::optional<Lasso> search() {
    std::vector<End> ends;
    for (int stem : stems_.before_loops())
      ends.push_back({stems_.found[stem].state, {stems_.found[stem].value}});
    while (!ends.empty()) {
      std::vector<End> next = play_round(ends);
      for (const End& end : next)
        if (returns_below(end, ends[end.origin])) return after_a_stem(ends[end.origin], end.word);
      if (std::ranges::equal(ends, next, {}, &End::key, &End::key)) return close_loop(next);
      ends = std::move(next);
    }
    return std::nullopt;
  }

 private:
  // The minimal ends of the rounds that begin at `starts`, in a fixed order.
  std::vector<End> play_round(const std::vector<End>& starts) {
    Search search({stems_.sets}, loops_.states(), meter_);
    Ints origin;  // by node without a parent
    for (size_t i = 0; i < starts.size(); ++i) {
      const Place& place = starts[i].place;
      if (search.offer({starts[i].state, {place.reached, rules_.begin(place), true}})) origin.push_back(i);
    }
    for (int id; (id = search.next()) != Search::kNone;) expand(search, id);

    std::vector<End> ends;
    for (int id = 0; id < search.size(); ++id) {
      const Search::Node& node = search[id];
      if (node.displaced || node.value.owes_mark || !rules_.may_end(node.value)) continue;
      auto [root, word] = search.trace(id);
      meter_.spend(100 + 10 * word.size());
      ends.push_back({node.state, node.value, origin[root], std::move(word)});
    }
    std::ranges::sort(ends, {}, &End::key);
    return ends;
  }

  void expand(Search& search, int id) {
    const Place place = search[id].value;
    for (const Edge& edge : stems_.moves(loops_.out(search[id].state), place.reached)) {
      const SetId reached = stems_.post(place.reached, edge.label);
      if (stems_.is_settled(reached)) continue;
      if (const auto watched = rules_.step(place, edge))
        search.offer({edge.target, {reached, *watched, place.owes_mark && edge.rank == 0}, id, edge.label});
    }
  }

  // By monotonicity such a round can be repeated at once.
  bool returns_below(const End& end, const End& start) const {
    return end.state == start.state && ByParts{stems_.sets}.below(end.place, start.place);
  }

  Lasso close_loop(const std::vector<End>& ends) const {
    int first = 0;
    for (size_t i = 0; i < ends.size(); ++i) first = ends[first].origin;
    Ints backwards;
    int at = first;
    do {
      backwards.insert(backwards.end(), ends[at].word.rbegin(), ends[at].word.rend());
      at = ends[at].origin;
    } while (at != first);
    return after_a_stem(ends[first], Ints(backwards.rbegin(), backwards.rend()));
  }

  Lasso after_a_stem(const End& start, const Ints& loop) const {
    const auto is_below = [&](int stem) {
      return stems_.sets.subset(stems_.found[stem].value, start.place.reached);
    };
    assert(std::ranges::any_of(stems_.found.minimal(start.state), is_below));
    return stems_.followed_by(*std::ranges::find_if(stems_.found.minimal(start.state), is_below), {{}, loop});
  }

  const Graph& loops_;
  Stems& stems_;
  RoundRules& rules_;
  Meter& meter_;
};

}  // namespace

std::optional<Lasso> endless_rounds(const Comparison& comparison, Stems& stems, RoundRules& rules,
                                    Meter& meter) {
  return Rounds(comparison, stems, rules, meter).search();
}

}  // namespace quaksmt
