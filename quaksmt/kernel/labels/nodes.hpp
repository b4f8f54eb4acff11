// Decision nodes, shared: no two test the same proposition with the same children.
#pragma once

#include "core/graph.hpp"
#include "core/id_table.hpp"

namespace quaksmt {

inline constexpr int kFalse = 0, kTrue = 1;  // the first two nodes of every diagram
inline constexpr int kLeaf = -1;             // stands for the proposition in a node that tests none

struct Node {
  int proposition, low, high;
  bool operator==(const Node&) const = default;
};

inline uint64_t hash_of(const Node& node) { return mix(mix(mix(0, node.proposition), node.low), node.high); }

struct Diagram {
  std::vector<Node> nodes = {{kLeaf, kFalse, kFalse}, {kLeaf, kTrue, kTrue}};  // children first
  Ints roots;
};

// The nodes under `roots`, renumbered. The cost does not depend on the other nodes if there is one root.
Diagram extract(const std::vector<Node>& nodes, const Ints& roots);

class NodeTable {
 public:
  // The node that leads to `high` where the proposition holds, and to `low` elsewhere.
  int make(int proposition, int low, int high);
  // Copies the nodes in, and says where the roots now stand.
  Ints add(const Diagram& diagram);

  const std::vector<Node>& nodes() const { return nodes_; }
  Node operator[](int node) const { return nodes_[node]; }

 private:
  std::vector<Node> nodes_ = Diagram().nodes;
  IdTable ids_;
};

}  // namespace quaksmt
