#include "labels/formulas.hpp"

#include <algorithm>
#include <stdexcept>

namespace quaksmt {

void Formulas::validate() const {
  const auto require = [](int number, int least, int64_t bound) {
    if (number < least || number >= bound) throw std::invalid_argument("a formula is malformed");
  };
  require(propositions, 0, INT32_MAX - kOpen);
  require(orders.size(), 1, INT32_MAX);
  for (int node = kTrue + 1; node < diagram.nodes.size(); ++node) {
    const auto [proposition, low, high] = diagram.nodes[node];
    require(proposition, 0, propositions);
    require(std::min(low, high), kFalse, std::max(low, high));
    require(std::max(low, high), kTrue, node);
  }
  for (const int root : diagram.roots) require(root, kTrue, diagram.nodes.size());
  for (const Ints& order : orders)
    for (const int proposition : order) require(proposition, 0, propositions);
}

Tabulation tabulate(int propositions, const NodeTable& table, const Ints& roots, std::vector<Ints> orders) {
  Ints label_of(table.nodes().size(), Tabulation::kUnsatisfiable), distinct, labels;
  const auto enter = [&](int root) {
    if (root != kFalse && label_of[root] == Tabulation::kUnsatisfiable) {
      label_of[root] = distinct.size();
      distinct.push_back(root);
    }
    return label_of[root];
  };
  for (const int root : roots) labels.push_back(enter(root));
  enter(kTrue);
  return {{propositions, extract(table.nodes(), distinct), std::move(orders)}, std::move(labels)};
}

Ints lowest_path(const std::vector<Node>& nodes, int root, int propositions) {
  Ints truth(propositions, kOpen);
  while (root > kTrue) {
    const auto [proposition, low, high] = nodes[root];
    truth[proposition] = low == kFalse ? kYes : kNo;
    root = low == kFalse ? high : low;
  }
  return truth;
}

Ints evaluate(const std::vector<Node>& nodes, const Ints& truth) {
  Ints result = {kNo, kYes};
  result.resize(nodes.size());
  for (int node = kTrue + 1; node < nodes.size(); ++node) {
    const int proposition = nodes[node].proposition;
    const int low = result[nodes[node].low], high = result[nodes[node].high];
    if (truth[proposition] != kOpen) {
      result[node] = truth[proposition] == kYes ? high : low;
    } else {
      result[node] = low == high || std::max(low, high) >= kOpen ? std::max(low, high) : kOpen + proposition;
    }
  }
  return result;
}

}  // namespace quaksmt
