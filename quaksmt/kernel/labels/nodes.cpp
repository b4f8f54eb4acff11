#include "labels/nodes.hpp"

#include <unordered_map>

namespace quaksmt {
namespace {

// `copies` gives 0 for a node that has not been copied.
Diagram extract_with(auto copies, const std::vector<Node>& nodes, const Ints& roots) {
  Diagram result;
  const auto missing = [&](int node) { return node > kTrue && copies[node] == 0; };
  const auto copy_of = [&](int node) { return node > kTrue ? copies[node] : node; };
  Ints path;
  for (const int root : roots) {
    if (missing(root)) path.push_back(root);
    while (!path.empty()) {
      const auto [proposition, low, high] = nodes[path.back()];
      if (missing(low) || missing(high)) {
        path.push_back(missing(low) ? low : high);
        continue;
      }
      copies[path.back()] = result.nodes.size();
      result.nodes.push_back({proposition, copy_of(low), copy_of(high)});
      path.pop_back();
    }
    result.roots.push_back(copy_of(root));
  }
  return result;
}

}  // namespace

Diagram extract(const std::vector<Node>& nodes, const Ints& roots) {
  if (roots.size() == 1) return extract_with(std::unordered_map<int, int>(), nodes, roots);
  return extract_with(Ints(nodes.size()), nodes, roots);
}

int NodeTable::make(int proposition, int low, int high) {
  if (low == high) return low;
  const Node node{proposition, low, high};
  const int id = ids_.find_or_add(hash_of(node), [&](int old) { return nodes_[old] == node; }, nodes_.size());
  if (id == nodes_.size()) nodes_.push_back(node);
  return id;
}

Ints NodeTable::add(const Diagram& diagram) {
  Ints copies = {kFalse, kTrue}, roots;
  for (const auto& [proposition, low, high] : std::span(diagram.nodes).subspan(2))
    copies.push_back(make(proposition, copies[low], copies[high]));
  for (const int root : diagram.roots) roots.push_back(copies[root]);
  return roots;
}

}  // namespace quaksmt
