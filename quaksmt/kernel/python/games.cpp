#include <nanobind/stl/shared_ptr.h>

#include "games/rules.hpp"
#include "games/simulation.hpp"
#include "python/bindings.hpp"
#include "python/unbounded.hpp"

namespace quaksmt {
namespace {

using Integers = std::vector<nb::int_>;

template <class Number>
Number narrowed(const nb::int_& integer) {
  if constexpr (std::is_integral_v<Number>) {
    return nb::cast<Number>(integer);
  } else {
    return Number(integer);
  }
}

template <class Number>
std::vector<Number> narrowed(const Integers& integers) {
  std::vector<Number> numbers;
  for (const nb::int_& integer : integers) numbers.push_back(narrowed<Number>(integer));
  return numbers;
}

template <class Number>
Number greatest_difference(const std::vector<Number>& high, const std::vector<Number>& low) {
  return *std::max_element(high.begin(), high.end()) - *std::min_element(low.begin(), low.end());
}

// Calls `make(board)` with 64-bit weights if they leave room for `growth`, and else with Python's.
template <class Make>
std::unique_ptr<Game> on_board(std::shared_ptr<Arena> arena, const Integers& smaller, const Integers& bigger,
                               const nb::object& growth, Make make) {
  if (!arena) throw std::invalid_argument("there is no arena");
  arena->require_playable(smaller.size(), bigger.size());
  const nb::object limit = nb::int_(int64_t(1) << 58).floor_div(growth);
  const auto fits = [&](const nb::int_& weight) { return -limit < weight && weight < limit; };
  if (std::ranges::all_of(smaller, fits) && std::ranges::all_of(bigger, fits))
    return make(Board<int64_t>{arena, narrowed<int64_t>(smaller), narrowed<int64_t>(bigger)});
  return make(Board<Unbounded>{arena, narrowed<Unbounded>(smaller), narrowed<Unbounded>(bigger)});
}

// For weights below W, gaps stay below 4·W·q, and are multiplied by q.
std::unique_ptr<Game> discounted_game(std::shared_ptr<Arena> arena, const Integers& smaller,
                                      const Integers& bigger, const Integers& p, const Integers& q) {
  if (!arena || p.size() != arena->labels() || q.size() != p.size())
    throw std::invalid_argument("a label has no discount");
  nb::object greatest = nb::int_(1);
  for (size_t label = 0; label < p.size(); ++label) {
    if (!(nb::int_(0) < p[label] && p[label] < q[label]))
      throw std::invalid_argument("a discount is out of range");
    if (greatest < q[label]) greatest = q[label];
  }
  return on_board(arena, smaller, bigger, greatest * greatest, [&]<class Number>(Board<Number> board) {
    const Number greatest_gain = greatest_difference(board.bigger, board.smaller);
    const DiscountedRules rules(narrowed<Number>(p), narrowed<Number>(q), greatest_gain);
    return std::make_unique<EnergyGame<DiscountedRules<Number>>>(std::move(board), rules);
  });
}

std::unique_ptr<Game> mean_game(std::shared_ptr<Arena> arena, const Integers& smaller, const Integers& bigger,
                                int reserve) {
  if (reserve < 0) throw std::invalid_argument("the reserve is out of range");
  const nb::int_ growth(int64_t(reserve) + 1);
  return on_board(arena, smaller, bigger, growth, [&]<class Number>(Board<Number> board) {
    const MeanRules rules(greatest_difference(board.smaller, board.bigger), reserve);
    return std::make_unique<EnergyGame<MeanRules<Number>>>(std::move(board), rules);
  });
}

}  // namespace

void bind_games(nb::module_& module) {
  nb::class_<Resumable>(module, "Resumable").def("advance", &Resumable::advance).def_prop_ro("done", &Resumable::done);
  nb::class_<Arena, Resumable>(module, "Arena").def(nb::init<Graph, Graph>()).def_prop_ro("size", &Arena::size);
  nb::class_<GapSearch, Resumable>(module, "GapSearch")
      .def_prop_ro("size", &GapSearch::size)
      .def("proved", &GapSearch::proved)
      .def("trail", &GapSearch::trail);
  nb::class_<Game, Resumable>(module, "Game").def("won", &Game::won).def("gaps", &Game::gaps);
  module.def("discounted_game", discounted_game);
  module.def("mean_game", mean_game);
}

}  // namespace quaksmt
