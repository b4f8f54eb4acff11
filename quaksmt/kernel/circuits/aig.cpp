#include "circuits/aig.hpp"

#include <cassert>
#include <new>
#include <stdexcept>

#include "core/checkpoint.hpp"

namespace quaksmt {

int Aig::fresh_node() const {
  constexpr int kMaxNodes = 1 << 29;
  checkpoint();  // so that every encoding heeds the limits
  if (nodes() == kMaxNodes) throw std::bad_alloc();
  return nodes();
}

int Aig::variable() {
  const int node = fresh_node();
  nodes_.emplace_back();
  return 2 * node;
}

int Aig::conjunction(int left, int right) {
  if (left > right) std::swap(left, right);
  assert(left >= 0 && right < 2 * nodes());
  if (left == kFalse || left == (right ^ 1)) return kFalse;
  if (left == kTrue || left == right) return right;
  if (const auto [first, second] = nodes_[right / 2]; is_gate(right / 2)) {
    const bool is_negated = right & 1;
    if (left == (first ^ 1) || left == (second ^ 1)) return is_negated ? left : kFalse;
    if (!is_negated && (left == first || left == second)) return right;
  }
  const auto same = [&](int node) { return nodes_[node].left == left && nodes_[node].right == right; };
  const int node = gates_.find_or_add(hash_of(IntPair{left, right}), same, fresh_node());
  if (node == nodes()) nodes_.push_back({left, right});
  return 2 * node;
}

Ints Aig::cone(std::span<const int> roots, std::span<const int> latches, std::span<const int> nexts) const {
  assert(latches.size() == nexts.size());
  Ints next_of(latches.empty() ? 0 : nodes(), kFalse);
  for (size_t i = 0; i < latches.size(); ++i) next_of[latches[i] / 2] = nexts[i];
  std::vector<bool> is_needed(nodes());
  for (Ints open(roots.begin(), roots.end()); !open.empty();) {
    checkpoint(10);
    const int node = open.back() / 2;
    open.pop_back();
    if (is_needed[node]) continue;
    is_needed[node] = true;
    if (is_gate(node))
      open.insert(open.end(), {nodes_[node].left, nodes_[node].right});
    else if (!latches.empty())
      open.push_back(next_of[node]);
  }
  Ints needed;
  for (int node = 1; node < nodes(); ++node)
    if (is_needed[node]) needed.push_back(node);
  return needed;
}

void Aig::require_literals(std::span<const int> literals) const {
  for (int literal : literals)
    if (literal < 0 || literal >= 2 * nodes()) throw std::invalid_argument("no such literal");
}

void Aig::require_variables(std::span<const int> literals) const {
  require_literals(literals);
  for (int literal : literals)
    if (literal == kFalse || (literal & 1) || is_gate(literal / 2))
      throw std::invalid_argument("not a variable");
}

}  // namespace quaksmt
