// The variables that a query may assign.
#include <cassert>

#include "sat/solver.hpp"

namespace quaksmt::sat {

void Solver::grow() {
  const size_t variables = network_.variables();
  if (variables == scope_.size()) return;
  unreported_work_ += 30 * (variables - scope_.size());
  value_.resize(2 * variables, kOutside);
  watches_.resize(2 * variables);
  is_in_core_.resize(2 * variables);
  assignments_.resize(variables);
  saved_sign_.resize(variables, 1);
  is_root_.resize(variables);
  marks_.resize(variables);
  order_.resize(variables);
  scope_.resize(variables);
}

std::span<const int> Solver::focus(std::span<const int> literals, std::span<const int> more) {
  end_query();
  grow();
  leave_domain();
  for (const auto part : {literals, more}) {
    for (const int literal : part) {
      if (!is_root_[literal / 2]) roots_.push_back(literal / 2);
      is_root_[literal / 2] = true;
      enter_cone(literal / 2, Scope::kThisDomain);
    }
  }
  propagate_at_root();
  return domain_;
}

// Generalisation asks about many parts of one cube. A domain that is a little too large beats a new one.
bool Solver::is_focused_on(std::span<const int> literals, std::span<const int> more) const {
  size_t shared_roots = 0;
  for (const auto part : {literals, more}) {
    for (const int literal : part) {
      if (scope_[literal / 2] < Scope::kThisDomain) return false;
      shared_roots += is_root_[literal / 2];
    }
  }
  return 3 * shared_roots >= 2 * roots_.size();
}

void Solver::enter_cone(int root, Scope scope) {
  const auto enter = [&](int variable) {
    if (scope_[variable] >= Scope::kThisDomain) return;
    if (scope_[variable] == Scope::kUnloaded) load(variable);
    scope_[variable] = scope;
    if (value_[2 * variable] == kOutside) value_[2 * variable] = value_[2 * variable + 1] = kOpen;
    domain_.push_back(variable);
  };
  size_t next = domain_.size();
  for (enter(root); next < domain_.size(); ++next) {
    unreported_work_ += 20;
    for (const int operand : network_[domain_[next]].used_operands()) enter(operand / 2);
  }
}

void Solver::leave_domain() {
  assert(level() == 0);
  for (size_t at = lasting_; at < domain_.size(); ++at) {
    const int variable = domain_[at];
    scope_[variable] = Scope::kLoaded;
    if (value_[2 * variable] == kOpen) value_[2 * variable] = value_[2 * variable + 1] = kOutside;
  }
  domain_.resize(lasting_);
  for (const int root : roots_) is_root_[root] = false;
  roots_.clear();
  is_domain_queued_ = false;
}

void Solver::load(int variable) {
  network_[variable].for_each_clause(variable, [&](std::span<const int> clause) {
    scratch_.assign(clause.begin(), clause.end());
    add_at_root(scratch_, kGiven);
  });
}

// Many queries end by propagation alone, so this waits for the first decision.
void Solver::queue_domain(bool is_exact) {
  order_.restart(is_exact);
  unreported_work_ += 5 * domain_.size();
  for (const int variable : domain_)
    if (value_[2 * variable] == kOpen) order_.push(variable);
  is_domain_queued_ = true;
}

}  // namespace quaksmt::sat
