#include "core/acceptance.hpp"

#include <algorithm>
#include <cstdint>
#include <stdexcept>

namespace quaksmt {

Acceptance::Shared Acceptance::of(std::vector<Term> condition, std::vector<Ints> marks, Missing missing) {
  const auto require = [](bool is_valid) {
    if (!is_valid) throw std::invalid_argument("the acceptance is malformed");
  };
  int64_t operands = 0;
  for (const Term& term : condition) {
    const bool is_joint = term.op == Op::kAnd || term.op == Op::kOr;
    require(term.is_atom() || (is_joint && 0 <= term.value && term.value <= operands));
    operands += term.is_atom() ? 1 : 1 - term.value;
  }
  require(operands == 1);
  for (Ints& sets : marks) {
    std::ranges::sort(sets);
    require(sets.empty() || sets.front() >= 0);
  }
  if (marks.empty()) marks.emplace_back();
  Acceptance acceptance{std::move(condition), std::move(marks), missing};
  if (acceptance == *plain()) return plain();
  return acceptance == *buchi() ? buchi() : std::make_shared<Acceptance>(std::move(acceptance));
}

// These two are never freed, since a job may outlive the statics.
const Acceptance::Shared& Acceptance::plain() {
  static const Shared& shared = *new Shared(new Acceptance{{{Op::kAnd, 0}}, {Ints{}}, Missing::kSink});
  return shared;
}

const Acceptance::Shared& Acceptance::buchi() {
  static const Shared& shared =
      *new Shared(new Acceptance{{{Op::kInf, 0}}, {Ints{}, Ints{0}}, Missing::kReject});
  return shared;
}

int Acceptance::sets() const {
  int highest = -1;
  for (const Term& term : condition)
    if (term.is_atom()) highest = std::max({highest, term.value, ~term.value});
  for (const Ints& own : marks)
    if (!own.empty()) highest = std::max(highest, own.back());
  if (highest >= INT32_MAX / 2) throw std::invalid_argument("a set is out of range");
  return highest + 1;
}

}  // namespace quaksmt
