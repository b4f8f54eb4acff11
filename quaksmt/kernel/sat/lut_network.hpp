// Functions of an and-inverter graph as lookup tables of up to four operands, which is how a solver sees
// them.
//
// One table stands for several gates, so a multiplexer or a parity needs one variable and four clauses.
// A literal is twice its variable, plus one if it is negated. Variables are only ever added, and a table
// comes after its operands. A network owns all that it reads, so another thread may use it while the graph
// grows.
#pragma once

#include "circuits/aig.hpp"
#include "sat/truth_table.hpp"

namespace quaksmt::sat {

using Literals = std::vector<int>;

struct Lut {
  std::array<int, kMostOperands> operands = {};  // literals
  TruthTable table = 0;
  uint8_t size = 0;
  bool is_free = false;  // an input or a latch, which nothing defines

  std::span<const int> used_operands() const { return {operands.data(), size}; }

  // Calls `visit` with each clause that defines `variable` as this function. Each product of the function
  // implies the variable, and each product of its complement implies the negation.
  void for_each_clause(int variable, const auto& visit) const {
    if (is_free) return;
    for (const bool is_negated : {false, true}) {
      const Cover cover = Cover::of(is_negated ? ~table : table);
      for (int product = 0; product < cover.products(); ++product) {
        std::array<int, 1 + kMostOperands> clause = {2 * variable + is_negated};
        size_t length = 1;
        for (int at = 0; at < size; ++at)
          for (const bool value : {false, true})
            if (cover.requires_value(product, at, value)) clause[length++] = operands[at] ^ value;
        visit(std::span<const int>(clause.data(), length));
      }
    }
  }
};

class LutNetwork {
 public:
  static constexpr int kFalse = 0, kTrue = 1;
  // A free variable that no table reads. A solver ties its temporary clause to it.
  static constexpr int kSpareVariable = 1;

  // The literals for some of the graph's, with tables for the gates that have none yet. Every call must be
  // for the same graph.
  Literals encode(const Aig& aig, std::span<const int> roots);
  // Both return a literal, which stands for nothing in the graph.
  int add(const Lut& lut);
  int conjunction(Literals literals);

  int variables() const { return luts_.size(); }
  const Lut& operator[](int variable) const { return luts_[variable]; }
  bool is_in_graph(int variable) const { return node_of_[variable] >= 0; }
  int graph_literal(int literal) const { return 2 * node_of_[literal / 2] + literal % 2; }
  // The converse. It is negative if that gate has no table.
  int literal(int of_graph) const {
    return of_graph / 2 < std::ssize(literal_of_) ? literal_of_[of_graph / 2] ^ (of_graph & 1) : -1;
  }

  // `values` has a place for each variable, with the free ones filled in. This fills in those up to `end`.
  void simulate(std::vector<uint8_t>& values, int end) const;

 private:
  std::vector<Lut> luts_ = {Lut(), Lut{.is_free = true}};
  Ints node_of_ = {0, -1};      // by variable
  Ints literal_of_ = {kFalse};  // by node of the graph; -1 if it has no variable
};

}  // namespace quaksmt::sat
