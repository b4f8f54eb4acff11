// Decision nodes, shared: no two test the same proposition with the same children.
#pragma once

#include "core/graph.hpp"

namespace quaksmt {

inline constexpr int kFalse = 0, kTrue = 1;  // the first two nodes of every diagram
inline constexpr int kLeaf = -1;             // stands for the proposition in a node that tests none

struct Node {
  int proposition, low, high;
  bool operator==(const Node&) const = default;
};

inline size_t mixed(uint64_t a, uint64_t b, uint64_t c) {
  const uint64_t sum = a * 0x9E3779B97F4A7C15 + b * 0xC2B2AE3D27D4EB4F + c * 0x165667B19E3779F9;
  return (sum ^ (sum >> 29)) * 0xBF58476D1CE4E5B9 >> 32;
}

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
  int& slot_of(const Node& node);

  std::vector<Node> nodes_ = Diagram().nodes;
  Ints slots_ = Ints(64);  // open addressing; 0 is free
};

}  // namespace quaksmt
