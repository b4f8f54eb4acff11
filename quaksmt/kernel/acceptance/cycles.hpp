// Finding the cycles that a condition accepts.
//
// The edges that a run takes for ever are strongly connected; call any such set a cycle. The search follows
// the generic emptiness check of Baier, Blahoudek, Duret-Lutz, Klein, Müller and Strejček (ATVA 2019). In a
// component it first simplifies the condition, since a set that no edge or every edge is in is decided. Then
// it takes a disjunction apart, or deletes the edges that a conjunct Fin forbids and goes on in the
// components of the rest. Failing both, it takes a broken conjunct apart, or tries a Fin both ways: true,
// without its edges, and false. The condition is positive, so no step makes a rejecting cycle accept, and
// each accepting one survives in some branch.
//
// Only the last step is exponential, and deciding emptiness never needs it for Rabin, Streett or parity.
#pragma once

#include <functional>
#include <memory>

#include "acceptance/budget.hpp"
#include "acceptance/condition.hpp"
#include "core/graph.hpp"

namespace quaksmt::acceptance {

// Strongly connected edges that meet all the goals. Every cycle among them that does so accepts.
struct Region {
  Ints edges;
  Goals goals;
};

// Edges are given as places in `graph.given()`, and always keep their order.
class Cycles {
 public:
  // Returns whether the search should go on.
  using Visitor = std::function<bool(Region)>;

  Cycles(const Graph& graph, Budget& budget)
      : graph_(graph), numbered_(*graph.acceptance()), budget_(budget), local_(graph.states(), kOutside) {}

  const Condition& condition() const { return numbered_.condition; }
  const Sets& marks_of(int edge) const { return numbered_.marks[graph_.given()[edge].marks]; }

  // The edges that the initial state reaches, by source.
  Ints reachable() const;
  // The edges inside each component of `edges`, if it has any.
  std::vector<Ints> components(const Ints& edges);
  Condition simplified(const Condition& condition, const Ints& component);

  // Visits regions that together have every edge of `component` that is on an accepting cycle.
  void cover_edges(const Ints& component, const Condition& condition, const Visitor& visit);
  // Visits regions such that every accepting cycle of `component` meets the goals of one that contains it.
  void cover_cycles(const Ints& component, const Condition& condition, const Visitor& visit);

  std::optional<Region> find(const Ints& component, const Condition& condition);

 private:
  static constexpr int kOutside = -1;
  struct Task {
    std::shared_ptr<const Ints> component;
    Condition condition;
  };
  // The goals with which a task is finished, if it is.
  using Finish = std::function<std::optional<Goals>(const Task&)>;

  void search(const Ints& component, const Condition& condition, const Finish& finish, const Visitor& visit);
  void branch(const Task& task, std::vector<Task>& tasks);
  void avoid(const Sets& sets, const Task& task, std::vector<Task>& tasks);

  const Graph& graph_;
  const Numbered numbered_;
  Budget& budget_;
  Ints local_;  // by state: its number in the graph that `components` is building
};

// The labels along an accepting run, if there is one. Throws TooLarge.
std::optional<Lasso> accepting_run(const Graph& graph);

}  // namespace quaksmt::acceptance
