#include "circuits/cnf.hpp"

#include <unordered_set>

#include "core/checkpoint.hpp"

namespace quaksmt {
namespace {

int in_dimacs(int of_network) { return of_network & 1 ? -(of_network / 2 + 1) : of_network / 2 + 1; }

}  // namespace

int Cnf::literal(int of_graph) const {
  if (maps_) return network_.literal(of_graph) < 0 ? 0 : in_dimacs(network_.literal(of_graph));
  const int node = of_graph / 2, variable = node < variable_of_.size() ? variable_of_[node] : 0;
  return of_graph & 1 ? -variable : variable;
}

std::vector<Cnf::Clause> Cnf::define_tables(const Aig& aig, std::span<const int> roots) {
  network_.encode(aig, roots);
  std::vector<Clause> clauses;
  for (; variables_ < network_.variables(); ++variables_) {
    network_[variables_].for_each_clause(variables_, [&](std::span<const int> literals) {
      std::ranges::transform(literals, back_inserter(clauses.emplace_back()), in_dimacs);
    });
  }
  return clauses;
}

std::vector<Cnf::Clause> Cnf::define_gates(const Aig& aig, std::span<const int> roots) {
  variable_of_.resize(std::max<size_t>(variable_of_.size(), aig.nodes()));
  std::unordered_set<int> seen;
  Ints nodes;
  for (Ints open(roots.begin(), roots.end()); !open.empty();) {
    checkpoint(30);
    const int node = open.back() / 2;
    open.pop_back();
    if (variable_of_[node] != 0 || !seen.insert(node).second) continue;
    nodes.push_back(node);
    if (aig.is_gate(node)) open.insert(open.end(), {aig[node].left, aig[node].right});
  }
  std::ranges::sort(nodes);

  // No checkpoint comes from here on, so no variable is left without its clauses.
  std::vector<Clause> clauses;
  for (const int node : nodes) {
    const int own = variable_of_[node] = ++variables_;
    if (node == 0) clauses.push_back({-own});
    if (!aig.is_gate(node)) continue;
    const int left = literal(aig[node].left), right = literal(aig[node].right);
    clauses.insert(clauses.end(), {{-own, left}, {-own, right}, {own, -left, -right}});
  }
  return clauses;
}

}  // namespace quaksmt
