#include "hoa/expression.hpp"

#include "hoa/limits.hpp"

namespace quaksmt::hoa {
namespace {

// The operands of all open parentheses, on one stack: for each its finished terms, then the factors of the
// next.
class Operands {
 public:
  explicit Operands(Circuit& circuit) : circuit_(circuit) {}

  size_t depth() const { return groups_.size(); }
  void open(bool negated) { groups_.push_back({wires_.size(), wires_.size(), negated}); }
  void add_factor(int wire, bool negated) { wires_.push_back(negated ? Circuit::negated(wire) : wire); }

  void end_term() {
    size_t& factors = groups_.back().factors;
    const int term = circuit_.all(std::span(wires_).subspan(factors));
    wires_.resize(factors++);
    wires_.push_back(term);
  }

  // A plain conjunction leaves its factors to the group around it, so that ((a&b)&c) is one gate.
  void close() {
    const Group group = groups_.back();
    if (group.terms < group.factors || group.negated) add_factor(take(), group.negated);
    groups_.pop_back();
  }

  int take() {
    end_term();
    const int wire = circuit_.any(std::span(wires_).subspan(groups_.back().terms));
    wires_.resize(groups_.back().terms);
    return wire;
  }

 private:
  struct Group {
    size_t terms, factors;  // where they start
    bool negated;
  };
  Circuit& circuit_;
  Ints wires_;
  std::vector<Group> groups_ = {Group()};
};

}  // namespace

int read_expression(Lexer& lexer, Circuit& circuit, const std::function<int()>& atom) {
  Operands operands(circuit);
  while (true) {
    bool negated = false;
    while (lexer.accept('!')) negated = !negated;
    if (lexer.at('(')) {
      if (operands.depth() > kMaxNesting)
        lexer.refuse("the parentheses are nested beyond " + limit_of(kMaxNesting) +
                     "; name parts with Alias:");
      lexer.advance();
      operands.open(negated);
      continue;
    }
    operands.add_factor(lexer.accept("t")   ? Circuit::kAlways
                        : lexer.accept("f") ? Circuit::kNever
                                            : atom(),
                        negated);
    while (operands.depth() > 1 && lexer.accept(')')) operands.close();
    if (lexer.accept('|')) {
      operands.end_term();
    } else if (!lexer.accept('&')) {
      if (operands.depth() > 1) lexer.unexpected("&, | or a closing parenthesis");
      return operands.take();
    }
  }
}

}  // namespace quaksmt::hoa
