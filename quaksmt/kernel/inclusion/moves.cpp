#include "inclusion/moves.hpp"

#include <algorithm>

#include "core/sorted.hpp"

namespace quaksmt {

const Ints& Moves::guards_leaving(SetId reached) {
  if (std::exchange(last_set_, reached) == reached) return last_guards_;
  last_guards_.clear();
  sets_.for_each(reached, [&](int state) {
    for (const Edge& edge : bigger_.out(state)) last_guards_.push_back(edge.label);
  });
  meter_.spend(30 * last_guards_.size());
  std::ranges::sort(last_guards_);
  drop_repeats(last_guards_);
  return last_guards_;
}

std::span<const Edge> Moves::with_minimal_letters(std::span<const Edge> edges, SetId reached) {
  moves_.clear();
  for (const Edge& edge : edges) {
    const auto [id, is_new] = asked_.add({reached, edge.label});
    if (is_new) {
      guards_.add_minimal_letters(edge.label, guards_leaving(reached), letters_);
      first_letter_.push_back(letters_.size());
    }
    for (int at = first_letter_[id]; at < first_letter_[id + 1]; ++at)
      moves_.push_back({letters_[at], edge.rank, edge.source, edge.target});
  }
  meter_.spend(30 * edges.size());
  return moves_;
}

}  // namespace quaksmt
