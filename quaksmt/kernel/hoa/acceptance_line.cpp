#include "hoa/acceptance_line.hpp"

#include <algorithm>
#include <optional>
#include <set>

#include "hoa/expression.hpp"
#include "labels/translation.hpp"

namespace quaksmt::hoa {
namespace {

using acceptance::Op;
using acceptance::Term;

constexpr int64_t kSteps = 200'000;

Term read_atom(Lexer& lexer, int declared_sets) {
  const bool is_finite = lexer.accept("Fin");
  if (!is_finite && !lexer.accept("Inf")) lexer.unexpected("a condition such as Inf(0), Fin(0), t or f");
  lexer.expect('(', "a set in parentheses, as in Inf(0)");
  const bool is_complemented = lexer.accept('!');
  const int set = read_set(lexer, declared_sets);
  lexer.expect(')', "a closing parenthesis");
  return {is_finite ? Op::kFin : Op::kInf, is_complemented ? ~set : set};
}

// The formula on `root` in postfix order, with its negations pushed into the atoms.
std::vector<Term> postfix(const Circuit& circuit, int root, const std::vector<Term>& atoms) {
  std::vector<Term> terms;
  for (Ints rest = {root}; !rest.empty();) {
    const int wire = rest.back();
    const bool is_negated = Circuit::is_negated(wire);
    rest.pop_back();
    if (circuit.proposition(wire) == kLeaf) {
      terms.push_back({is_negated ? Op::kOr : Op::kAnd, int(circuit.operands(wire).size())});
      for (const int operand : circuit.operands(wire))
        rest.push_back(is_negated ? Circuit::negated(operand) : operand);
    } else {
      const Term atom = atoms[circuit.proposition(wire)];
      terms.push_back({(atom.op == Op::kInf) == is_negated ? Op::kFin : Op::kInf, atom.value});
    }
  }
  std::ranges::reverse(terms);
  return terms;
}

// The atoms whose conjunction the formula is, if it is one. The one conjunct of `f` is itself.
std::optional<std::vector<Term>> conjuncts(const Circuit& circuit, int wire, const std::vector<Term>& atoms) {
  Translation translation(circuit, Bdd(atoms.size(), {}));
  const Bdd& bdd = translation.bdd;
  translation.bdd.allow(kSteps);
  std::vector<Term> found;
  try {
    int node = translation.node(wire);
    if (node == kFalse) found.push_back({Op::kOr, 0});
    for (; node > kTrue; node = bdd[node].high) {
      if (bdd[node].low != kFalse) return std::nullopt;
      found.push_back(atoms[bdd[node].proposition]);
    }
  } catch (const TooComplex&) {
    return std::nullopt;
  }
  return found;
}

AcceptanceLine::Kind kind_of(const std::vector<Term>& conjuncts) {
  const bool has_fin = std::ranges::count(conjuncts, Op::kFin, &Term::op) > 0;
  if (conjuncts.size() <= 1) return has_fin ? AcceptanceLine::kCoBuchi : AcceptanceLine::kBuchi;
  return has_fin ? AcceptanceLine::kOther : AcceptanceLine::kGeneralisedBuchi;
}

}  // namespace

int read_set(Lexer& lexer, int declared_sets) {
  const size_t offset = lexer.offset();
  const int set = lexer.number("the number of an acceptance set");
  if (set < declared_sets) return set;
  throw Refusal{offset, "there is no acceptance set " + std::to_string(set) + ": Acceptance: declares " +
                            std::to_string(declared_sets) + ", numbered from 0; correct one of them"};
}

AcceptanceLine read_acceptance(Lexer& lexer) {
  AcceptanceLine acceptance;
  acceptance.declared_sets = lexer.number("the number of acceptance sets, as in Acceptance: 1 Inf(0)");
  acceptance.offset = lexer.offset();
  Circuit circuit;
  std::vector<Term> atoms;
  std::set<int> sets;
  const int wire = read_expression(lexer, circuit, [&] {
    const Term atom = read_atom(lexer, acceptance.declared_sets);
    const int number = std::ranges::find(atoms, atom) - atoms.begin();
    if (number == atoms.size()) {
      atoms.push_back(atom);
      sets.insert(atom.value);
      acceptance.place_of_set.try_emplace(std::max(atom.value, ~atom.value), acceptance.place_of_set.size());
    }
    if (sets.size() > kMaxSets)
      throw Refusal{acceptance.offset, "the condition uses more sets than " + limit_of(kMaxSets) + kSimplify};
    return circuit.literal(number);
  });
  if (std::optional<std::vector<Term>> all = conjuncts(circuit, wire, atoms)) {
    acceptance.kind = kind_of(*all);
    acceptance.terms = *all;
    if (all->size() != 1) acceptance.terms.push_back({Op::kAnd, int(all->size())});
  } else {
    acceptance.terms = postfix(circuit, wire, atoms);
  }
  return acceptance;
}

}  // namespace quaksmt::hoa
