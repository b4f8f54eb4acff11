#include "acceptance/condition.hpp"

#include <algorithm>
#include <cassert>
#include <map>
#include <span>
#include <string>

#include "acceptance/budget.hpp"

namespace quaksmt::acceptance {
namespace {

// Replaces each atom for which `truth` has a value, and folds the constants away.
Condition folded(const Condition& condition, const auto& truth) {
  constexpr int kTrue = -1, kFalse = -2, kDissolved = -1;
  struct Operand {
    size_t first;  // its first term
    int root;      // its last term; a constant has no terms
  };
  std::vector<Term> terms;
  std::vector<Operand> stack;
  const auto emitted = [&](Term term) {
    terms.push_back(term);
    return int(terms.size()) - 1;
  };
  const auto join = [&](Op op, std::span<const Operand> operands) -> Operand {
    const size_t first = operands.empty() ? terms.size() : operands[0].first;
    const int neutral = op == Op::kAnd ? kTrue : kFalse, absorbing = op == Op::kAnd ? kFalse : kTrue;
    if (std::ranges::count(operands, absorbing, &Operand::root) > 0) {
      terms.resize(first);
      return {first, absorbing};
    }
    const size_t left = operands.size() - std::ranges::count(operands, neutral, &Operand::root);
    if (left == 0) return {first, neutral};
    if (left == 1) return {first, std::ranges::max(operands, {}, &Operand::root).root};
    int count = left;
    for (const Operand& operand : operands) {
      if (operand.root == neutral || terms[operand.root].op != op) continue;
      count += terms[operand.root].value - 1;
      terms[operand.root].value = kDissolved;
    }
    return {first, emitted({op, count})};
  };
  for (const Term& term : condition.terms) {
    if (term.is_atom()) {
      const std::optional<bool> known = truth(term);
      stack.push_back({terms.size(), !known ? emitted(term) : *known ? kTrue : kFalse});
    } else {
      const Operand result = join(term.op, std::span(stack).last(term.value));
      stack.resize(stack.size() - term.value);
      stack.push_back(result);
    }
  }
  assert(stack.size() == 1);
  if (stack[0].root < 0) return Condition::joined(stack[0].root == kTrue ? Op::kAnd : Op::kOr, {});
  std::erase_if(terms, [](const Term& term) { return term.value == kDissolved; });
  return {std::move(terms)};
}

}  // namespace

Condition Condition::joined(Op op, const std::vector<Condition>& parts) {
  std::vector<Term> terms;
  for (const Condition& part : parts) terms.insert(terms.end(), part.terms.begin(), part.terms.end());
  if (parts.size() != 1) terms.push_back({op, int(parts.size())});
  return {std::move(terms)};
}

std::vector<Condition> Condition::parts(Op joint) const {
  if (op() != joint) return {*this};
  std::vector<Condition> found(terms.back().value);
  auto end = terms.end() - 1;
  for (auto part = found.rbegin(); part != found.rend(); ++part) {
    auto begin = end;
    for (int missing = 1; missing > 0; --missing)
      if (!(--begin)->is_atom()) missing += begin->value;
    part->terms.assign(begin, end);
    end = begin;
  }
  return found;
}

Sets Condition::sets_under(Op atom) const {
  Sets sets;
  for (const Term& term : terms)
    if (term.op == atom) sets.set(term.value);
  return sets;
}

bool Condition::holds(const Sets& met) const { return !simplified(met, met).is_false(); }

Condition Condition::negated() const {
  constexpr Op kDual[] = {Op::kFin, Op::kInf, Op::kOr, Op::kAnd};
  Condition result = *this;
  for (Term& term : result.terms) term.op = kDual[int(term.op)];
  return result;
}

Condition Condition::simplified(const Sets& possible, const Sets& certain) const {
  return folded(*this, [&](const Term& atom) -> std::optional<bool> {
    if (possible[atom.value] && !certain[atom.value]) return std::nullopt;
    return possible[atom.value] == (atom.op == Op::kInf);
  });
}

Condition Condition::without_fin(int set) const {
  return folded(*this, [&](const Term& atom) {
    return atom.op == Op::kFin && atom.value == set ? std::optional(false) : std::nullopt;
  });
}

std::optional<Goals> Condition::goals() const {
  if (sets_under(Op::kFin).any()) return std::nullopt;
  Goals goals;
  for (const Condition& clause : parts(Op::kAnd)) {
    if (std::ranges::count(clause.terms, Op::kAnd, &Term::op) > 0) return std::nullopt;
    goals.push_back(clause.sets_under(Op::kInf));
  }
  return goals;
}

Numbered::Numbered(const Acceptance& acceptance) : condition{acceptance.condition} {
  std::map<int, int> number_of;
  for (Term& term : condition.terms)
    if (term.is_atom()) term.value = number_of.try_emplace(term.value, number_of.size()).first->second;
  if (number_of.size() > kMaxSets) throw TooLarge("the limit of " + std::to_string(kMaxSets) + " sets");
  Sets complements;
  for (const auto& [set, number] : number_of) complements[number] = set < 0;
  marks.assign(acceptance.marks.size(), complements);
  for (int at = 0; at < marks.size(); ++at)
    for (const int set : acceptance.marks[at])
      for (const int named : {set, ~set})
        if (number_of.contains(named)) marks[at][number_of[named]] = named >= 0;
}

}  // namespace quaksmt::acceptance
