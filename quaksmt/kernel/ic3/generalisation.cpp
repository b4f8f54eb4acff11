// Dropping literals from a cube for as long as the frame before has no step into it from outside.
//
// A state with such a step is a counterexample to generalisation (CTG). It is blocked first if it can be, or
// else joins the cube (Hassan, Bradley and Somenzi, FMCAD 2013). That costs many queries, so it is done the
// more, the longer an obligation resists (Su et al., "Extended CTG generalization and dynamic adjustment",
// 2025).
#include <cmath>

#include "ic3/ic3.hpp"
#include "sat/tuning.hpp"

namespace quaksmt::ic3 {
namespace {

bool has(const Cube& cube, int literal) { return std::ranges::find(cube, literal) != cube.end(); }

}  // namespace

Ic3::CtgBudget Ic3::budget_for(const Obligation& obligation) const {
  if (policy_ == CtgPolicy::kNever) return {};
  constexpr int kSuccessorsHeeded = 3;
  double failures = 0;
  for (int step = 0, at = obligation.successor; step < kSuccessorsHeeded && at >= 0; ++step) {
    failures = std::max(failures, obligations_[at].failures);
    at = obligations_[at].successor;
  }
  if (failures >= tuning::kFailuresForChains)
    return {5, 5 + int(2 * std::pow(failures - tuning::kFailuresForChains, 0.45))};
  if (policy_ == CtgPolicy::kAlways) return {tuning::kCtgsPerLiteral, 1};
  if (failures >= tuning::kFailuresForCtgs) return {1 + int(failures / tuning::kFailuresForCtgs), 1};
  return {};
}

// The least active literals are tried first, and those of a lemma in the frame before are tried last, since
// that lemma may be about to hold here (Xia et al., CAV 2023).
Cube Ic3::generalise(Cube cube, int level, CtgBudget budget) {
  Cube untried = cube, needed;
  activity_.sort(untried);
  if (const SortedCube* parent = frames_.subsuming(SortedCube(cube), level - 1))
    std::stable_partition(untried.begin(), untried.end(), [&](int literal) { return parent->has(literal); });
  while (!untried.empty() && cube.size() > 1) {
    const int literal = untried.back();
    untried.pop_back();
    Cube rest = cube;
    std::erase(rest, literal);
    if (std::optional<Cube> smaller = down(std::move(rest), level, needed, budget)) {
      cube = std::move(*smaller);
      const SortedCube left(cube);
      for (Cube* literals : {&untried, &needed})
        std::erase_if(*literals, [&](int own) { return !left.has(own); });
    } else {
      needed.push_back(literal);
    }
  }
  return cube;
}

// A part of the cube that can be blocked. It gives up rather than drop a literal that was `needed` before.
std::optional<Cube> Ic3::down(Cube cube, int level, const Cube& needed, CtgBudget budget) {
  for (int ctgs = 0; !frames_.meets_initial(cube);) {
    if (std::optional<Cube> core = consecution(cube, level, true)) return core;
    const sat::Solver& model = frames_.model(level - 1);
    Cube joined;
    for (const int literal : cube)
      if (model.is_true(literal)) joined.push_back(literal);
    if (ctgs < budget.ctgs && level > 1 &&
        block_ctg(predecessor(cube, level).states, level - 1, budget.states_per_ctg)) {
      ++ctgs;
      continue;
    }
    if (!std::ranges::all_of(needed, [&](int literal) { return has(joined, literal); })) break;
    cube = std::move(joined);
    ctgs = 0;
  }
  return std::nullopt;
}

// Tries to block the CTG at `level`, and looks at no more than so many states for it.
bool Ic3::block_ctg(const Cube& ctg, int level, int states) {
  for (std::vector<Cube> chain = {ctg}; !chain.empty();) {
    const int own_level = level + 1 - chain.size();
    if (own_level == 0 || frames_.meets_initial(chain.back())) return false;
    if (std::optional<Cube> core = consecution(chain.back(), own_level, true)) {
      learn(std::move(*core), own_level, {});
      chain.pop_back();
    } else if (--states > 0) {
      chain.push_back(predecessor(chain.back(), own_level).states);
    } else {
      return false;
    }
  }
  return true;
}

}  // namespace quaksmt::ic3
