// The one shape in which the kernel sees an automaton.
#pragma once

#include <cstdint>
#include <span>

#include "core/acceptance.hpp"
#include "core/checkpoint.hpp"

namespace quaksmt {

struct Edge {
  int label, rank, source, target;
  int marks = 0;  // a place in `Acceptance::marks`
};
using Edges = Array<Edge>;

// Immutable, and copies share their edges. State 0 is initial, and a higher rank weighs more. The sink is not
// stored.
class Graph {
 public:
  // What `given` returns. Keeping the order takes a second copy of the edges, unless they are sorted already.
  enum class Order { kKept, kForgotten };

  // Edges that come grouped by increasing source are sorted in place. Throws std::invalid_argument if there
  // is no state or an edge is out of range.
  Graph(int states, int labels, Edges edges, Acceptance::Shared acceptance = Acceptance::plain(),
        Order order = Order::kKept);

  // Other edges, under the same acceptance. Their order is forgotten.
  Graph with_edges(int states, Edges edges) const {
    return {states, labels_, std::move(edges), acceptance_, Order::kForgotten};
  }

  // The same edges, which are shared.
  Graph with_a_spare_label() const {
    Graph graph = *this;
    ++graph.labels_;
    return graph;
  }

  int states() const { return static_cast<int>(stored_->first.size()) - 1; }
  int labels() const { return labels_; }
  const Acceptance::Shared& acceptance() const { return acceptance_; }
  bool rejects() const { return acceptance_->missing == Missing::kReject; }
  // Most algorithms take only these two kinds, and treat a plain graph as one whose edges are all marked.
  bool is_plain() const { return acceptance_ == Acceptance::plain(); }
  bool is_buchi() const { return acceptance_ == Acceptance::buchi(); }
  bool is_marked(const Edge& edge) const { return edge.marks > 0 || !rejects(); }
  // Does every infinite run accept, as the condition or the marks alone show?
  bool accepts_every_run() const;

  // The edges in the order given, with none merged. If that is forgotten, the same as `edges`.
  const Edges& given() const { return stored_->given.empty() ? stored_->sorted : stored_->given; }

  // The edges by source, label, target and marks. Of those that agree in all four only the heaviest is kept:
  // no value function gains from a lower weight.
  std::span<const Edge> edges() const { return stored_->sorted; }
  std::span<const Edge> out(int state) const {
    const Edge* all = stored_->sorted.data();
    return {all + stored_->first[state], all + stored_->first[state + 1]};
  }
  std::span<const Edge> out(int state, int label) const;
  // Where an edge that `edges` or `out` gave stands among `edges`.
  int place_of(const Edge& edge) const { return &edge - stored_->sorted.data(); }

  // A large graph is far from the cache, so a walk asks early for the edges that it will need.
  // `upcoming(n)` is the state that it comes to n steps from now.
  [[gnu::always_inline]] void prefetch(const auto& upcoming) const {
    __builtin_prefetch(&stored_->first[upcoming(12)]);
    const auto soon = out(upcoming(6));
    __builtin_prefetch(soon.data());
    __builtin_prefetch(soon.data() + soon.size());
  }

  // Has no state two targets for one label?
  bool is_deterministic() const;
  // How many pairs of a state and a label have no edge.
  int64_t missing_edges() const;
  Graph reversed() const;
  // The edges in the order given, each as `change` leaves it, under another acceptance.
  Graph rewritten(Acceptance::Shared acceptance, const auto& change) const {
    Edges edges;
    edges.reserve(given().size());
    for_each_checked(given(), [&](const Edge& edge) { change(edges.emplace_back(edge)); });
    return {states(), labels_, std::move(edges), std::move(acceptance)};
  }
  // For a Büchi graph: the plain one with rank 1 on the marked edges, which has the same words under LimSup.
  Graph with_marks_as_ranks() const;

 private:
  struct Stored {
    Edges given, sorted;
    Ints first;  // by state: its first place in `sorted`
  };

  int labels_;
  std::shared_ptr<const Stored> stored_;
  Acceptance::Shared acceptance_;
};

// The labels along an infinite path: the stem once, then the loop for ever.
struct Lasso {
  Ints stem, loop;
};

}  // namespace quaksmt
