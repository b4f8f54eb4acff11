#include "hoa/named_labels.hpp"

#include <unordered_map>

#include "hoa/expression.hpp"
#include "labels/compile.hpp"

namespace quaksmt::hoa {
namespace {

using Numbers = std::unordered_map<std::string, int>;

class LabelReader {
 public:
  LabelReader(std::string_view text, const Numbers& propositions, Circuit& circuit)
      : lexer_(text, "a formula"), propositions_(propositions), circuit_(circuit) {}

  int read() {
    const int wire = lexer_.kind() == Token::kAlias ? read_definitions() : read_formula();
    if (lexer_.kind() != Token::kEnd) lexer_.unexpected("& or |");
    return wire;
  }

 private:
  int read_definitions() {
    const Lexer at_root = lexer_;
    lexer_.advance();
    if (!lexer_.accept("where")) lexer_.unexpected("where, and the definitions of the aliases");
    do {
      if (lexer_.kind() != Token::kAlias) lexer_.unexpected("an alias");
      const std::string_view alias = lexer_.token();
      lexer_.advance();
      lexer_.expect('=', "=");
      const int wire = read_formula();
      aliases_[alias] = wire;
    } while (lexer_.accept(','));
    return wire_of_alias(at_root);
  }

  int wire_of_alias(const Lexer& at_alias) const {
    const auto alias = aliases_.find(at_alias.token());
    if (alias == aliases_.end()) at_alias.refuse("the alias {} is not defined; define it before its use");
    return alias->second;
  }

  int read_formula() {
    return read_expression(lexer_, circuit_, [this] { return read_atom(); });
  }

  int read_atom() {
    const Lexer at_atom = lexer_;
    const Token kind = lexer_.kind();
    if (kind != Token::kWord && kind != Token::kString && kind != Token::kAlias)
      lexer_.unexpected("a proposition, in double quotes unless it is a plain word, or t or f");
    lexer_.advance();
    if (kind == Token::kAlias) return wire_of_alias(at_atom);
    const std::string name = kind == Token::kString ? Lexer(at_atom).string() : std::string(at_atom.token());
    if (const auto known = propositions_.find(name); known != propositions_.end())
      return circuit_.literal(known->second);
    if (at_atom.at("true") || at_atom.at("false"))
      return at_atom.at("true") ? Circuit::kAlways : Circuit::kNever;
    const std::string_view token = at_atom.token();
    throw Refusal{0, "there is no proposition {}; check its spelling, or add it to the propositions",
                  kind == Token::kString ? token.substr(1, token.size() - 2) : token};
  }

  Lexer lexer_;
  const Numbers& propositions_;
  Circuit& circuit_;
  std::unordered_map<std::string_view, int> aliases_;
};

}  // namespace

Tabulation read_named_labels(const std::vector<std::string>& texts,
                             const std::vector<std::string>& propositions) {
  Numbers numbers;
  for (int at = 0; at < propositions.size(); ++at) numbers[propositions[at]] = at;
  Circuit circuit;
  Ints wires;
  try {
    for (const std::string& text : texts) wires.push_back(LabelReader(text, numbers, circuit).read());
    return compile(circuit, wires, propositions.size());
  } catch (Refusal& refusal) {
    refusal.offset = wires.size();
    throw;
  } catch (const LabelTooComplex& label) {
    throw Refusal{size_t(label.position),
                  "it expands beyond the limit on decision diagrams; split it over several transitions"};
  }
}

}  // namespace quaksmt::hoa
