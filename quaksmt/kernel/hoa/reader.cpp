#include "hoa/reader.hpp"

#include <algorithm>
#include <numeric>

#include "acceptance/alternation.hpp"
#include "acceptance/buchi.hpp"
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

// Takes the marks out of the ranks, and leaves the weights there.
Marking take_marking(Body& body, const Header& header) {
  Marking marking{{header.acceptance.terms, std::move(body.marks)}, {}, body.starts, body.conjunctions};
  const int weights = body.weights.size();
  for (Edge& edge : body.edges) {
    const auto [marks, weight] = body.tags[edge.rank];
    marking.of_edge.push_back(marks);
    edge.rank = weight == kNoWeight ? weights : weight;
    if (weights > 0 && edge.rank == body.weights.size()) body.weights.push_back({"0", 0});
  }
  return marking;
}

acceptance::Automaton marked(int states, Edges edges, const Marking& marking) {
  for (int at = 0; at < edges.size(); ++at) edges[at].rank = marking.of_edge[at];
  return acceptance::Automaton::of(states, std::move(edges), marking.acceptance);
}

void check_alternation(const Body& body, const Marking& marking) {
  const auto refuse = [&](std::string message) {
    throw Refusal{body.first_conjunction, "found a conjunction of states, but " + message, {}, true};
  };
  if (!body.weights.empty())
    refuse("an automaton with weights cannot branch universally; remove one or the other");
  const auto automaton = marked(body.states + body.conjunctions.size(), body.edges, marking);
  if (const auto state = acceptance::unsupported_state({automaton, body.starts, body.conjunctions})) {
    refuse(
        "alternating automata are read only if weak, Büchi or generalised Büchi, and the cycles through "
        "state " +
        std::to_string(*state) +
        " are none of these; write it with Büchi acceptance, or without conjunctions");
  }
}

// Turns the marks into the ranks 0 and 1, and says which copy each state is.
Ints weigh(Edges& edges, Ints& origins, const Marking& marking, Acceptance::Kind kind) {
  acceptance::Automaton automaton = marked(origins.size(), std::move(edges), marking);
  if (kind != Acceptance::kGeneralisedBuchi) {
    Ints rank_of;
    for (const acceptance::Sets& marks : automaton.marks) rank_of.push_back(automaton.condition.holds(marks));
    edges = std::move(automaton.edges);
    for (Edge& edge : edges) edge.rank = rank_of[edge.rank];
    return Ints(origins.size());
  }
  acceptance::Copied buchi = acceptance::to_buchi(automaton);
  for (Edge& edge : buchi.edges) edge.label = automaton.edges[edge.label].label;
  for (int& origin : buchi.origins) origin = origins[origin];
  edges = std::move(buchi.edges);
  origins = std::move(buchi.origins);
  return std::move(buchi.copies);
}

}  // namespace

Automaton read(std::string_view text) {
  Lexer lexer(text);
  Header header(lexer);
  Body body = read_body(lexer, header);
  Formulas formulas = settle_labels(body, header);
  const Acceptance::Kind kind = header.acceptance.kind;
  Ints origins = body.conjunctions.empty() ? settle_start(body) : settle_conjunctions(body);
  Ints copies(origins.size());
  std::optional<Marking> marking = take_marking(body, header);
  try {
    if (!body.conjunctions.empty()) {
      check_alternation(body, *marking);
    } else if (kind != Acceptance::kOther && body.weights.empty()) {
      copies = weigh(body.edges, origins, *marking, kind);
      marking.reset();
    }
  } catch (const acceptance::TooLarge& limit) {
    throw Refusal{header.acceptance.offset,
                  std::string("translating this condition to Büchi passes ") + limit.what() + kSimplify};
  }
  return {
      Graph(origins.size() + body.conjunctions.size(), formulas.diagram.roots.size(), std::move(body.edges)),
      std::move(formulas),
      std::move(header.propositions),
      kind == Acceptance::kCoBuchi,
      std::move(origins),
      std::move(copies),
      std::move(body.names),
      std::move(marking),
      std::move(body.weights),
      std::move(header.value_functions)};
}

}  // namespace quaksmt::hoa
