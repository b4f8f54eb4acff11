#include "circuits/cnf.hpp"

#include <algorithm>
#include <cassert>
#include <unordered_map>
#include <unordered_set>

#include "core/checkpoint.hpp"
#include "core/sorted.hpp"

namespace quaksmt {
namespace {

using Clause = Cnf::Clause;  // here of the graph's literals, in increasing order
using Clauses = std::vector<Clause>;

constexpr size_t kMostUsers = 8, kMostClauses = 48;

bool has(const Clause& clause, int literal) { return std::ranges::binary_search(clause, literal); }

// Adds it unless it is a tautology or subsumed, and drops those that it subsumes.
void add_reduced(Clauses& clauses, Clause clause) {
  checkpoint(20 * clauses.size());
  if (std::ranges::adjacent_find(clause, [](int a, int b) { return a == (b ^ 1); }) != clause.end()) return;
  if (std::ranges::any_of(clauses, [&](const Clause& old) { return std::ranges::includes(clause, old); }))
    return;
  std::erase_if(clauses, [&](const Clause& old) { return std::ranges::includes(old, clause); });
  clauses.push_back(std::move(clause));
}

// The clauses of a `user`, with the `definition` of a node in place of the node.
Clauses substituted(const Clauses& user, int node, const Clauses& definition) {
  Clauses result;
  for (const Clause& clause : user) {
    const int literal = has(clause, 2 * node) ? 2 * node : 2 * node + 1;
    if (!has(clause, literal)) {
      add_reduced(result, clause);
      continue;
    }
    for (const Clause& other : definition) {
      if (!has(other, literal ^ 1)) continue;
      Clause resolvent;
      std::ranges::set_union(clause, other, back_inserter(resolvent));
      std::erase_if(resolvent, [&](int own) { return own / 2 == node; });
      add_reduced(result, std::move(resolvent));
    }
  }
  return result;
}

class Definitions {
 public:
  void add(int node, Aig::Gate gate) {
    const int own = 2 * node;
    clauses_[node] = {{gate.left, own + 1}, {gate.right, own + 1}, {gate.left ^ 1, gate.right ^ 1, own}};
    for (const int operand : {gate.left, gate.right}) users_[operand / 2].push_back(node);
  }

  // Operands must have their turn before their users. So all users of `node` still have clauses.
  void try_to_resolve(int node) {
    const Ints users = users_[node];
    const Clauses& own = clauses_.at(node);
    if (users.size() > kMostUsers) return;
    std::vector<Clauses> rewritten;
    size_t before = own.size(), after = 0;
    for (const int user : users) {
      before += clauses_.at(user).size();
      after += rewritten.emplace_back(substituted(clauses_.at(user), node, own)).size();
      if (rewritten.back().size() > kMostClauses) return;
    }
    if (after > before) return;
    for (size_t at = 0; at < users.size(); ++at) clauses_[users[at]] = std::move(rewritten[at]);
    clauses_.erase(node);
  }

  const Clauses* find(int node) const {
    const auto found = clauses_.find(node);
    return found == clauses_.end() ? nullptr : &found->second;
  }

 private:
  std::unordered_map<int, Clauses> clauses_;
  std::unordered_map<int, Ints> users_;
};

}  // namespace

Ints Cnf::undefined_cone(const Aig& aig, std::span<const int> roots) const {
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
  return nodes;
}

std::vector<Clause> Cnf::define(const Aig& aig, std::span<const int> roots) {
  variable_of_.resize(std::max<size_t>(variable_of_.size(), aig.nodes()));
  const Ints nodes = undefined_cone(aig, roots);
  Definitions definitions;
  for (const int node : nodes)
    if (aig.is_gate(node)) definitions.add(node, aig[node]);
  std::unordered_set<int> wanted;
  for (const int root : roots) wanted.insert(root / 2);
  for (const int node : nodes)
    if (resolves_ && aig.is_gate(node) && !wanted.contains(node)) definitions.try_to_resolve(node);

  // Nothing throws from here on, so no variable is left without its clauses.
  for (const int root : roots)
    if (variable_of_[root / 2] == 0) variable_of_[root / 2] = ++variables_;
  Clauses clauses;
  for (const int node : nodes) {
    const Clauses* own = definitions.find(node);
    if (variable_of_[node] == 0 && (own || !aig.is_gate(node))) variable_of_[node] = ++variables_;
    if (node == 0) clauses.push_back({literal(Aig::kTrue)});
    if (!own) continue;
    for (Clause clause : *own) {
      for (int& member : clause) member = literal(member);
      assert(std::ranges::count(clause, 0) == 0);
      clauses.push_back(std::move(clause));
    }
  }
  return clauses;
}

}  // namespace quaksmt
