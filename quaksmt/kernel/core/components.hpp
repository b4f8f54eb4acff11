// Strongly connected components, by the path-based algorithm (Gabow, 2000), without recursion.
#pragma once

#include <cassert>

#include "core/graph.hpp"
#include "core/groups.hpp"

namespace quaksmt {

// The components of a depth-first search that is under way, whose nodes are numbered as they are entered.
// A component is *open* until the search leaves its first node, and an edge back into an open one merges all
// that were opened since. Edges may have grades, so that a search learns the best one on a cycle as soon as
// that closes (Couvreur, FM 1999).
class OpenComponents {
 public:
  // Enters the next node by an edge of this grade, and returns its number.
  int enter(int grade = 0) {
    const int node = is_closed_.size();
    is_closed_.push_back(false);
    open_.push_back(node);
    roots_.push_back({node, grade});
    return node;
  }

  bool is_open(int node) const { return !is_closed_[node]; }
  // The nodes of all open components, in increasing order.
  const Ints& open() const { return open_; }

  // Takes an edge back to an open node. Returns the best grade of the edges that this puts on a cycle.
  int close_cycle(int node, int grade = 0) {
    assert(is_open(node));
    for (; roots_.back().node > node; roots_.pop_back()) grade = std::max(grade, roots_.back().grade);
    return grade;
  }

  // Leaves a node. If that closes its component, it passes each member to `finish`, and returns true.
  bool leave(int node, const auto& finish) {
    if (roots_.back().node != node) return false;
    roots_.pop_back();
    for (; is_open(node); open_.pop_back()) {
      is_closed_[open_.back()] = true;
      finish(open_.back());
    }
    return true;
  }

 private:
  struct Root {
    int node, grade;  // the first node of a component, and the grade of the edge that entered it
  };
  Array<Root> roots_;
  Ints open_;
  std::vector<bool> is_closed_;
};

struct Components {
  Ints of;  // by state; no edge leads to a higher number
  int count = 0;

  bool inside(const Edge& edge) const { return of[edge.source] == of[edge.target]; }
  // The states of each component.
  Groups<int> members() const {
    return grouped(of.size(), count, [&](int state) { return of[state]; });
  }
};

// The components of the edges whose rank is at least `min_rank`.
Components components(const Graph& graph, int min_rank = 0);

}  // namespace quaksmt
