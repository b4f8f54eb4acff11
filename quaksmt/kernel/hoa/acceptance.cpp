#include "hoa/acceptance.hpp"

#include <algorithm>
#include <optional>

#include "hoa/expression.hpp"
#include "labels/translation.hpp"

namespace quaksmt::hoa {
namespace {

constexpr int64_t kSteps = 200'000;

struct Atom {
  bool is_finite, is_complemented;
  int set;
  bool operator==(const Atom&) const = default;
};

Atom read_atom(Lexer& lexer, int declared_sets) {
  const bool is_finite = lexer.accept("Fin");
  if (!is_finite && !lexer.accept("Inf")) lexer.unexpected("a condition such as Inf(0), Fin(0), t or f");
  lexer.expect('(', "a set in parentheses, as in Inf(0)");
  const Atom atom{is_finite, lexer.accept('!'), read_set(lexer, declared_sets)};
  lexer.expect(')', "a closing parenthesis");
  return atom;
}

// The atoms whose conjunction `node` is, if it is one.
std::optional<std::vector<Atom>> conjuncts(const Bdd& bdd, int node, const std::vector<Atom>& atoms) {
  std::vector<Atom> found;
  for (; node > kTrue; node = bdd[node].high) {
    if (bdd[node].low != kFalse) return std::nullopt;
    found.push_back(atoms[bdd[node].proposition]);
  }
  return found;
}

// Goes by what the condition means, not by how it is written. Says whether it is supported.
bool classify(Acceptance& acceptance, const Circuit& circuit, int wire, const std::vector<Atom>& atoms) {
  Translation translation(circuit, Bdd(atoms.size(), {}));
  translation.bdd.allow(kSteps);
  const int root = translation.node(wire);
  const auto goals = conjuncts(translation.bdd, root, atoms);
  if (!goals) return false;
  if (root == kFalse) acceptance.kind = Acceptance::kNever;
  for (const Atom& goal : *goals) {
    if (goal.is_finite) acceptance.kind = Acceptance::kGoalStops;
    acceptance.complemented[acceptance.goals] = goal.is_complemented;
    acceptance.goals_of_set[goal.set].set(acceptance.goals++);
  }
  return acceptance.kind != Acceptance::kGoalStops || acceptance.goals == 1;
}

}  // namespace

int read_set(Lexer& lexer, int declared_sets) {
  const size_t offset = lexer.offset();
  const int set = lexer.number("the number of an acceptance set");
  if (set < declared_sets) return set;
  throw Refusal{offset, "there is no acceptance set " + std::to_string(set) + ": Acceptance: declares " +
                            std::to_string(declared_sets) + ", numbered from 0; correct one of them"};
}

Acceptance read_acceptance(Lexer& lexer) {
  Acceptance acceptance;
  acceptance.declared_sets = lexer.number("the number of acceptance sets, as in Acceptance: 1 Inf(0)");
  acceptance.offset = lexer.offset();
  Circuit circuit;
  std::vector<Atom> atoms;
  const int wire = read_expression(lexer, circuit, [&] {
    const Atom atom = read_atom(lexer, acceptance.declared_sets);
    const int number = std::ranges::find(atoms, atom) - atoms.begin();
    if (number == kMaxSets)
      throw Refusal{acceptance.offset, "the condition uses more sets than " + limit_of(kMaxSets) + kToBuchi};
    if (number == atoms.size()) atoms.push_back(atom);
    return circuit.literal(number);
  });
  try {
    if (classify(acceptance, circuit, wire, atoms)) return acceptance;
  } catch (const TooComplex&) {
  }
  throw Refusal{
      acceptance.offset,
      std::string("the acceptance condition {} is not Büchi, generalised Büchi, co-Büchi, t or f") + kToBuchi,
      lexer.since(acceptance.offset), true};
}

}  // namespace quaksmt::hoa
