#include "labels/truth_tables.hpp"

#include <cassert>

namespace quaksmt {
namespace {

constexpr int kMaxPropositions = 12, kPropositionsInWord = 6;

// The letters in one word of a table in which the proposition holds.
uint64_t where_true(int proposition, int index) {
  constexpr uint64_t kInWord[] = {0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0,
                                  0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000};
  if (proposition < kPropositionsInWord) return kInWord[proposition];
  return -uint64_t(index >> (proposition - kPropositionsInWord) & 1);
}

}  // namespace

bool TruthTables::suit(const std::optional<Bdd>& diagram, int labels) {
  return diagram ? diagram->order().size() <= kMaxPropositions : labels <= 1 << kMaxPropositions;
}

TruthTables::TruthTables(const std::optional<Bdd>& diagram, int labels) {
  assert(suit(diagram, labels));
  if (!diagram) {
    words_ = labels / 64 + 1;
    for (int letter = 0; letter < labels; ++letter) {
      kept_.push_back({uint64_t{1} << letter % 64, letter / 64});
      first_.push_back(kept_.size());
    }
    return;
  }
  words_ = 1 << std::max<int>(diagram->order().size() - kPropositionsInWord, 0);
  keep(empty()), keep(Table(words_, ~uint64_t{0}));
  for (int node = kTrue + 1; node < diagram->nodes().size(); ++node) {
    checkpoint(5 * words_);
    const auto [proposition, low, high] = (*diagram)[node];
    Table table = empty();
    for (const auto [bits, index] : (*this)[low]) table[index] |= bits & ~where_true(proposition, index);
    for (const auto [bits, index] : (*this)[high]) table[index] |= bits & where_true(proposition, index);
    keep(table);
  }
}

void TruthTables::keep(const Table& table) {
  for (int index = 0; index < words_; ++index)
    if (table[index]) kept_.push_back({table[index], index});
  first_.push_back(kept_.size());
}

}  // namespace quaksmt
