// A search that keeps, for each state of the smaller automaton, only the minimal values that reach it.
//
// That loses nothing when steps are monotone and a lesser value is the better start for a counterexample
// (De Wulf, Doyen, Henzinger and Raskin, CAV 2006). Small values go first, since they displace the most.
#pragma once

#include <algorithm>
#include <cassert>
#include <queue>

#include "sets/antichain.hpp"

namespace quaksmt {

// An Order has a type `Value`, and `below(a, b)`, `signature(a)` and `size(a)`, both monotone.
template <class Order>
class Frontier {
 public:
  using Value = typename Order::Value;
  static constexpr int kNone = -1;

  struct Node {
    int state;
    Value value;
    int parent = kNone, label = 0;
    bool displaced = false;
  };

  Frontier(Order order, int states, Meter& meter) : order_(order), meter_(meter), minimal_(states) {
    meter.spend(5 * int64_t{states});
  }

  // A minimal node of `state` that is at most `value`, or kNone.
  int cover(int state, const Value& value) const {
    int last = kNone;
    const auto is_below = [&](int id) { return order_.below(nodes_[last = id].value, value); };
    return minimal_[state].covers(order_.signature(value), is_below, meter_) ? last : kNone;
  }
  bool covers(int state, const Value& value) const { return cover(state, value) != kNone; }

  // Adds the node unless it is covered, and says whether it did. Its state may be a new one.
  bool offer(Node node) {
    assert(node.state >= 0 && node.parent < size());
    if (node.state >= minimal_.size()) minimal_.resize(node.state + 1);
    if (covers(node.state, node.value)) return false;
    const auto displace = [&](int id) {
      return nodes_[id].displaced = order_.below(node.value, nodes_[id].value);
    };
    minimal_[node.state].add(nodes_.size(), order_.signature(node.value), displace, meter_);
    pending_.emplace(order_.size(node.value), nodes_.size());
    nodes_.push_back(std::move(node));
    meter_.spend(100);
    meter_.hold(nodes_.size());
    return true;
  }

  // The next node to expand, or kNone.
  int next() {
    while (!pending_.empty()) {
      const int id = pending_.top().second;
      pending_.pop();
      if (!nodes_[id].displaced) return id;
    }
    return kNone;
  }

  const Node& operator[](int id) const { return nodes_[id]; }
  int size() const { return nodes_.size(); }
  const Ints& minimal(int state) const { return minimal_[state].members(); }

  // The node without a parent that `id` descends from, and the labels on the way.
  std::pair<int, Ints> trace(int id) const {
    Ints word;
    for (; nodes_[id].parent != kNone; id = nodes_[id].parent) word.push_back(nodes_[id].label);
    std::ranges::reverse(word);
    return {id, word};
  }

 private:
  using Ticket = std::pair<int64_t, int>;

  Order order_;
  Meter& meter_;
  std::vector<Node> nodes_;
  std::vector<Antichain> minimal_;
  std::priority_queue<Ticket, std::vector<Ticket>, std::greater<>> pending_;
};

}  // namespace quaksmt
