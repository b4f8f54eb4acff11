#include "hoa/reader.hpp"

#include <algorithm>
#include <numeric>

#include "acceptance/alternation.hpp"
#include "acceptance/budget.hpp"
#include "acceptance/to_buchi.hpp"
#include "hoa/body.hpp"
#include "labels/compile.hpp"

namespace quaksmt::hoa {
namespace {

// Numbers equal labels alike, and drops the edges that no letter can take.
Formulas settle_labels(Body& body, const Header& header) {
  try {
    Tabulation table = compile(header.circuit, body.wires, header.propositions.size());
    for (Edge& edge : body.edges) edge.label = table.labels[edge.label];
    std::erase_if(body.edges, [](const Edge& edge) { return edge.label == Tabulation::kUnsatisfiable; });
    return std::move(table.formulas);
  } catch (const LabelTooComplex& label) {
    throw Refusal{
        body.wire_offsets[label.position],
        "this label, with its aliases, expands beyond the limit on decision diagrams; split it over "
        "several edges, or declare related propositions next to each other"};
  }
}

// Makes state 0 the only initial one, and returns the number that each state had.
Ints settle_start(Body& body) {
  std::vector<bool> is_initial(body.states);
  for (const int start : body.starts) is_initial[start] = true;
  const bool is_single = std::count(is_initial.begin(), is_initial.end(), true) == 1;
  Ints origins = {is_single ? body.starts[0] : kAddedStart}, number_of(body.states);
  for (int state = 0; state < body.states; ++state) {
    if (state == origins[0]) continue;
    number_of[state] = origins.size();
    origins.push_back(state);
  }
  Edges added;
  for (Edge& edge : body.edges) {
    edge.target = number_of[edge.target];
    if (!is_single && is_initial[edge.source]) added.push_back({edge.label, edge.rank, 0, edge.target});
    edge.source = number_of[edge.source];
  }
  body.edges.insert(body.edges.begin(), added.begin(), added.end());
  body.starts = {0};
  return origins;
}

// Numbers the conjunctions after the states, which keep their numbers.
Ints settle_conjunctions(Body& body) {
  const auto renumber = [&](int& destination) {
    if (destination < 0) destination = body.states + ~destination;
  };
  std::ranges::for_each(body.starts, renumber);
  std::ranges::for_each(body.edges, renumber, &Edge::target);
  Ints origins(body.states);
  std::iota(origins.begin(), origins.end(), 0);
  return origins;
}

// The edges with the weights and marks of their tags. One that has no weight, where others have, weighs 0.
Graph graph_of(Body& body, const Header& header, int states, int labels) {
  const int weights = body.weights.size();
  for (Edge& edge : body.edges) {
    const auto [marks, weight] = body.tags[edge.rank];
    edge.marks = marks;
    edge.rank = weights == 0 ? 1 : weight == kNoWeight ? weights : weight;
    if (weights > 0 && edge.rank == body.weights.size()) body.weights.push_back({"0", 0});
  }
  const Missing missing = weights > 0 ? Missing::kReject : Missing::kSink;
  return {states, labels, std::move(body.edges),
          Acceptance::of(header.acceptance.terms, body.marks, missing)};
}

void check_alternation(const Body& body, const Graph& graph) {
  const auto refuse = [&](std::string message) {
    throw Refusal{body.first_conjunction, "found a conjunction of states, but " + message, {}, true};
  };
  if (!body.weights.empty())
    refuse("an automaton with weights cannot branch universally; remove one or the other");
  if (const auto state = acceptance::unsupported_state({graph, body.starts, body.conjunctions})) {
    refuse(
        "alternating automata are read only if weak, Büchi or generalised Büchi, and the cycles through "
        "state " +
        std::to_string(*state) +
        " are none of these; write it with Büchi acceptance, or without conjunctions");
  }
}

// For a condition with at most one atom: marks the edges that satisfy it on their own.
Graph marked_where_met(const Graph& graph) {
  const acceptance::Numbered numbered(*graph.acceptance());
  Ints is_met;
  for (const acceptance::Sets& marks : numbered.marks) is_met.push_back(numbered.condition.holds(marks));
  return graph.rewritten(Acceptance::buchi(), [&](Edge& edge) { edge.marks = is_met[edge.marks]; });
}

}  // namespace

Automaton read(std::string_view text) {
  Lexer lexer(text);
  Header header(lexer);
  Body body = read_body(lexer, header);
  Formulas formulas = settle_labels(body, header);
  const AcceptanceLine::Kind kind = header.acceptance.kind;
  Ints origins = body.conjunctions.empty() ? settle_start(body) : settle_conjunctions(body);
  Ints copies(origins.size());
  Graph graph =
      graph_of(body, header, origins.size() + body.conjunctions.size(), formulas.diagram.roots.size());
  try {
    if (!body.conjunctions.empty()) {
      check_alternation(body, graph);
    } else if (graph.rejects()) {
      if (kind == AcceptanceLine::kBuchi) graph = marked_where_met(graph);
    } else if (kind == AcceptanceLine::kGeneralisedBuchi) {
      acceptance::Copied buchi = acceptance::to_buchi(graph);
      for (int& origin : buchi.origins) origin = origins[origin];
      graph = buchi.graph.with_marks_as_ranks();
      origins = std::move(buchi.origins);
      copies = std::move(buchi.copies);
    } else if (kind != AcceptanceLine::kOther) {
      graph = marked_where_met(graph).with_marks_as_ranks();
    }
  } catch (const acceptance::TooLarge& limit) {
    throw Refusal{header.acceptance.offset,
                  std::string("translating this condition to Büchi passes ") + limit.what() + kSimplify};
  }
  return {std::move(graph),
          std::move(formulas),
          std::move(header.propositions),
          kind == AcceptanceLine::kCoBuchi,
          std::move(origins),
          std::move(copies),
          std::move(body.names),
          std::move(body.starts),
          std::move(body.conjunctions),
          std::move(body.weights),
          std::move(header.value_functions)};
}

}  // namespace quaksmt::hoa
