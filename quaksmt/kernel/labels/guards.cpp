#include "labels/guards.hpp"

#include <cassert>

#include "labels/formulas.hpp"

namespace quaksmt {
namespace {

constexpr int64_t kMaxStepsAtOnce = 2'000'000;

}  // namespace

uint64_t hash_of(const Guards::Valuation& valuation) {
  uint64_t hash = mix(0, valuation.first_bits);
  for (size_t at = 64; at < valuation.truth.size(); ++at) hash = mix(hash, valuation.truth[at]);
  return hash;
}

Guards::Guards(const std::optional<Bdd>& diagram, Meter& meter) : bdd_(diagram), meter_(meter) {
  if (!are_symbolic()) return;
  forced_.resize(kTrue + 1);
  describe_new_nodes();
  meter_.spend(20 * forced_.size());
}

void Guards::describe_new_nodes() {
  while (forced_.size() < bdd_->nodes().size()) {
    const auto [proposition, low, high] = (*bdd_)[forced_.size()];
    assert(proposition != kLeaf && std::max(low, high) < forced_.size());
    const uint64_t bit = proposition < 64 ? uint64_t{1} << proposition : 0;
    const Literals no = forced_[low], yes = forced_[high];
    if (low == kFalse) {
      forced_.push_back({yes.positive | bit, yes.negative, yes.are_all && bit != 0});
    } else if (high == kFalse) {
      forced_.push_back({no.positive, no.negative | bit, no.are_all && bit != 0});
    } else {
      forced_.push_back({no.positive & yes.positive, no.negative & yes.negative, false});
    }
  }
}

int Guards::apply(Bdd::Operator op, int a, int b) {
  assert(a > kFalse && b > kFalse);
  const int64_t before = bdd_->spent();
  bdd_->allow(kMaxStepsAtOnce);
  const int result = bdd_->apply(op, a, b);
  describe_new_nodes();
  meter_.spend(15 + 40 * (bdd_->spent() - before));
  return result == kFalse ? kNothing : result;
}

bool Guards::implies(int a, int b) {
  if (a == b || !are_symbolic()) return a == b;
  const Literals &given = forced_[a], &wanted = forced_[b];
  if ((wanted.positive & ~given.positive) | (wanted.negative & ~given.negative)) return false;
  return wanted.are_all || apply(Bdd::kAndNot, a, b) == kNothing;
}

int Guards::both(int a, int b) {
  if (a == b) return a;
  return !are_symbolic() || contradict(a, b) ? kNothing : apply(Bdd::kAnd, a, b);
}

int Guards::without(int a, int b) {
  if (implies(a, b)) return kNothing;
  return !are_symbolic() || contradict(a, b) ? a : apply(Bdd::kAndNot, a, b);
}

bool Guards::leads_to_true(int node, int letter) const {
  const Ints& truth = valuations_[letter].truth;
  while (node > kTrue) {
    const auto [proposition, low, high] = (*bdd_)[node];
    node = truth[proposition] ? high : low;
  }
  return node == kTrue;
}

int Guards::example(int guard) {
  if (!are_symbolic()) return guard;
  if (guard >= example_.size()) example_.resize(forced_.size(), kNothing);
  if (example_[guard] != kNothing) return example_[guard];
  Valuation valuation{lowest_path(bdd_->nodes(), guard, bdd_->order().size())};
  for (size_t at = 0; at < valuation.truth.size(); ++at) {
    valuation.truth[at] = valuation.truth[at] == kYes;
    if (at < 64) valuation.first_bits |= uint64_t(valuation.truth[at]) << at;
  }
  meter_.spend(100 + 5 * valuation.truth.size());
  return example_[guard] = valuations_.add(valuation).first;
}

// Each pass shuns one of the others after another for as long as some letter is left, so the others that it
// cannot shun are a minimal set. The letters that satisfy all of those are then done with.
void Guards::add_minimal_letters(int guard, const Ints& others, Ints& letters) {
  assert(are_symbolic());
  Ints undecided;
  for (const int other : others)
    if (overlap(guard, other) && !implies(guard, other)) undecided.push_back(other);
  meter_.spend(50 + 4 * others.size());
  for (int open = guard; open != kNothing;) {
    int chosen = open, covered = open;
    for (const int other : undecided) {
      if (const int rest = without(chosen, other); rest != kNothing) {
        chosen = rest;
      } else {
        covered = both(covered, other);
      }
    }
    assert(implies(chosen, covered));
    letters.push_back(example(chosen));
    open = without(open, covered);
    meter_.spend(6 * undecided.size());
  }
}

Lasso Guards::spelled(Lasso word) const {
  if (!are_symbolic()) return word;
  for (Ints* part : {&word.stem, &word.loop}) {
    for (const int letter : std::exchange(*part, {}))
      part->insert(part->end(), valuations_[letter].truth.begin(), valuations_[letter].truth.end());
  }
  return word;
}

}  // namespace quaksmt
