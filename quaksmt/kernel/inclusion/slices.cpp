#include "inclusion/slices.hpp"

#include <algorithm>
#include <cassert>

namespace quaksmt {

uint64_t hash_of(const Slices::Row& row) {
  uint64_t hash = 0;
  for (const auto& slice : row) hash = mix(mix(hash, slice.states), int(slice.fate));
  return hash;
}

Slices::Slices(const Buchi& bigger, StateSets& sets, Successors& inside, Successors& marked, Meter& meter)
    : sets_(sets),
      inside_(inside),
      marked_(marked),
      meter_(meter),
      general_(sets.where(bigger.states_of(Shape::kGeneral))) {
  rows_.add({});  // kNoSlices
}

// Neighbours that must both die need no order between them.
void Slices::append(Row& row, Slice slice) {
  if (slice.states == kEmpty) return;
  if (slice.fate != Fate::kLasting && !row.empty() && row.back().fate == slice.fate) {
    row.back().states = sets_.unite(row.back().states, slice.states);
  } else {
    row.push_back(slice);
  }
}

Slices::RowId Slices::step(RowId row, int label, SetId reached, bool committed) {
  if (!are_needed()) return kNoSlices;
  const Fate newborn = committed ? Fate::kDoomed : Fate::kLasting;
  Row next;
  SetId taken = kEmpty;
  const auto place = [&](SetId states, Fate fate) {
    append(next, {sets_.subtract(states, taken), fate});
    taken = sets_.unite(taken, states);
  };
  for (const Slice& slice : rows_[row]) {
    if (slice.fate == Fate::kLasting) place(marked_(slice.states, label), newborn);
    place(inside_(slice.states, label), slice.fate);
  }
  place(sets_.intersect(reached, general_), newborn);
  assert(taken == sets_.intersect(reached, general_));
  meter_.spend(150 + 20 * next.size());
  return rows_.add(next).first;
}

bool Slices::is_paid(RowId row) const {
  return std::ranges::count(rows_[row], Fate::kDue, &Slice::fate) == 0;
}

Slices::RowId Slices::renewed(RowId row) {
  if (row == kNoSlices) return row;
  Row next;
  for (const Slice& slice : rows_[row])
    append(next, {slice.states, slice.fate == Fate::kLasting ? Fate::kLasting : Fate::kDue});
  return rows_.add(next).first;
}

}  // namespace quaksmt
