#include "hoa/reader.hpp"

#include <algorithm>

#include "hoa/body.hpp"
#include "hoa/degeneralise.hpp"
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
Ints settle_start(Body& body, const Header& header) {
  std::vector<bool> is_initial(body.states);
  for (const Mention& start : header.starts) is_initial[start.number] = true;
  const bool is_single = std::count(is_initial.begin(), is_initial.end(), true) == 1;
  Ints origins = {is_single ? header.starts[0].number : kAddedStart}, number_of(body.states);
  for (int state = 0; state < body.states; ++state) {
    if (state == origins[0]) continue;
    number_of[state] = origins.size();
    origins.push_back(state);
  }
  std::vector<Edge> added;
  for (Edge& edge : body.edges) {
    edge.target = number_of[edge.target];
    if (!is_single && is_initial[edge.source]) added.push_back({edge.label, edge.rank, 0, edge.target});
    edge.source = number_of[edge.source];
  }
  body.edges.insert(body.edges.begin(), added.begin(), added.end());
  return origins;
}

Weighted weigh(Body& body, Ints origins, const Acceptance& acceptance) {
  if (acceptance.goals > 1) {
    Weighted result = degeneralise(origins.size(), body.edges, body.goals, acceptance);
    for (int& origin : result.origins) origin = origins[origin];
    return result;
  }
  for (Edge& edge : body.edges) {
    const bool meets = acceptance.goals == 0 || body.goals[edge.rank][0];
    edge.rank = acceptance.kind == Acceptance::kAllGoalsRecur ? meets : !meets;
  }
  Ints copies(origins.size());
  return {std::move(body.edges), std::move(origins), std::move(copies)};
}

}  // namespace

Automaton read(std::string_view text) {
  Lexer lexer(text);
  Header header(lexer);
  Body body = read_body(lexer, header);
  Formulas formulas = settle_labels(body, header);
  Weighted weighted = weigh(body, settle_start(body, header), header.acceptance);
  return {Graph(weighted.origins.size(), formulas.diagram.roots.size(), std::move(weighted.edges)),
          std::move(formulas),
          std::move(header.propositions),
          header.acceptance.kind == Acceptance::kGoalStops,
          std::move(weighted.origins),
          std::move(weighted.copies),
          std::move(body.names)};
}

}  // namespace quaksmt::hoa
