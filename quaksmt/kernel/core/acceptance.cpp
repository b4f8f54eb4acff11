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
  return std::make_shared<Acceptance>(Acceptance{std::move(condition), std::move(marks), missing});
}

const Acceptance::Shared& Acceptance::plain() {
  static const Shared& shared = *new Shared(of({{Op::kAnd, 0}}, {}, Missing::kSink));  // outlives any job
  return shared;
}

const Acceptance::Shared& Acceptance::buchi() {
  static const Shared& shared = *new Shared(of({{Op::kInf, 0}}, {Ints{}, Ints{0}}, Missing::kReject));
  return shared;
}

}  // namespace quaksmt
