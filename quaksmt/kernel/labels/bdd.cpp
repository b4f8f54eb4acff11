#include "labels/bdd.hpp"

#include <algorithm>

namespace quaksmt {
namespace {

constexpr size_t kMaxMemos = 1 << 20;
constexpr int64_t kMaxSteps = 1 << 29;  // keeps the numbers of nodes within an int

}  // namespace

Bdd::Bdd(int propositions, const Ints& order) : level_(size_t(propositions) + 1, INT32_MAX) {
  const auto place = [&](int proposition) {
    if (level_[proposition + 1] != INT32_MAX) return;
    level_[proposition + 1] = order_.size();
    order_.push_back(proposition);
  };
  for (const int proposition : order) place(proposition);
  for (int proposition = 0; proposition < propositions; ++proposition) place(proposition);
}

void Bdd::allow(int64_t steps) { limit_ = std::min(spent_ + steps, kMaxSteps); }

bool Bdd::suits(const Diagram& diagram) const {
  const auto level_of = [&](int node) { return level_[diagram.nodes[node].proposition + 1]; };
  for (int node = kTrue + 1; node < diagram.nodes.size(); ++node)
    if (level_of(node) >= std::min(level_of(diagram.nodes[node].low), level_of(diagram.nodes[node].high)))
      return false;
  return true;
}

int Bdd::shortcut(Operator op, int left, int right) {
  if (op == kAndNot) {
    if (left == kFalse || right == kTrue || left == right) return kFalse;
    if (right == kFalse) return left;
  } else {
    const int neutral = op == kAnd ? kTrue : kFalse;
    if (left == neutral || left == right) return right;
    if (right == neutral) return left;
    if (left <= kTrue || right <= kTrue) return !neutral;
    if ((*this)[left].proposition == kLeaf && (*this)[right].proposition == kLeaf)
      return make(kLeaf, left, right);
  }
  const Memo& known = memo(op, left, right);
  return known.op == op && known.left == left && known.right == right ? known.result : kUnknown;
}

int Bdd::apply(Operator op, int left, int right) {
  if (const int result = shortcut(op, left, right); result != kUnknown) return result;
  calls_.assign(1, {left, right});
  results_.clear();
  while (!calls_.empty()) {
    const Call call = calls_.back();
    if (call.proposition != kLeaf) {
      const int high = results_.back();
      results_.pop_back();
      results_.back() = make(call.proposition, results_.back(), high);
      if (memos_.size() < std::min(nodes().size(), kMaxMemos)) memos_.assign(4 * memos_.size(), {});
      memo(op, call.left, call.right) = {op, call.left, call.right, results_.back()};
      calls_.pop_back();
    } else if (const int result = shortcut(op, call.left, call.right); result != kUnknown) {
      results_.push_back(result);
      calls_.pop_back();
    } else {
      spend(1);
      const int top = std::min(level(call.left), level(call.right));
      const auto split = [&](int node) {
        return level(node) == top ? (*this)[node] : Node{kLeaf, node, node};
      };
      const Node a = split(call.left), b = split(call.right);
      calls_.back().proposition = order_[top];
      calls_.push_back({a.high, b.high});
      calls_.push_back({a.low, b.low});
    }
  }
  return results_.back();
}

int Bdd::fold(Operator op, Ints operands) {
  // From the bottom up, a literal costs one step.
  std::ranges::sort(operands, std::greater(), [&](int node) { return std::pair(level(node), -node); });
  int result = op == kAnd ? kTrue : kFalse;
  for (const int operand : operands) result = apply(op, operand, result);
  return result;
}

int Bdd::any_of(std::span<int> operands) {
  for (size_t gap = 1; gap < operands.size(); gap *= 2)
    for (size_t at = 0; at + gap < operands.size(); at += 2 * gap)
      operands[at] = apply(kOr, operands[at], operands[at + gap]);
  return operands.empty() ? kFalse : operands[0];
}

Ints Bdd::members(int leaf) const {
  Ints numbers, rest = {leaf};
  while (!rest.empty()) {
    const Node node = (*this)[rest.back()];
    rest.pop_back();
    if (node.low < 0) numbers.push_back(~node.low);
    if (node.low > kTrue) rest.insert(rest.end(), {node.high, node.low});
  }
  return numbers;
}

}  // namespace quaksmt
