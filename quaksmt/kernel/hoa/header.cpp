#include "hoa/header.hpp"

#include <unordered_set>

#include "hoa/expression.hpp"

namespace quaksmt::hoa {
namespace {

constexpr char kNoColon[] = "{} is not followed at once by a colon; add one";

bool is_value(const Lexer& lexer) {
  const Token kind = lexer.kind();
  return kind == Token::kNumber || kind == Token::kWord || kind == Token::kString || kind == Token::kAlias ||
         lexer.at('!');
}

}  // namespace

Header::Header(Lexer& lexer) : lexer_(lexer) {
  read_version();
  std::unordered_set<std::string_view> seen = {"HOA:"};
  while (!lexer.at("--BODY--")) {
    if (lexer.kind() != Token::kHeader || lexer.at("State:"))
      lexer.unexpected("a header such as Start:, or --BODY--");
    const std::string_view name = lexer.token();
    const bool is_single = name == "HOA:" || name == "States:" || name == "AP:" || name == "Acceptance:";
    if (is_single && !seen.insert(name).second) lexer.refuse("the header {} is given twice; keep one");
    read_item(name);
  }
  if (!seen.contains("Acceptance:"))
    lexer.refuse("the header has no acceptance condition; for Büchi, add Acceptance: 1 Inf(0) before {}");
  if (starts.empty() && start_without_colon_) throw Refusal{*start_without_colon_, kNoColon, "Start"};
  // Aliases may come before the propositions are declared.
  is_complete_ = true;
  check_propositions();
  lexer.advance();
}

void Header::read_version() {
  if (!lexer_.accept("HOA:") || lexer_.kind() != Token::kWord) lexer_.unexpected("HOA: v1");
  if (!lexer_.at("v1") && !lexer_.token().starts_with("v1."))
    throw Refusal{lexer_.offset(), "the version {} of HOA is unknown; write the file as v1", lexer_.token(),
                  true};
  lexer_.advance();
}

void Header::read_item(std::string_view name) {
  if (lexer_.accept("States:")) return read_state_count();
  if (lexer_.accept("Start:")) return read_start();
  if (lexer_.accept("AP:")) return read_propositions();
  if (lexer_.accept("Alias:")) return read_alias();
  if (lexer_.accept("Acceptance:")) {
    acceptance = read_acceptance(lexer_);
  } else if (name == "Alphabet:") {
    throw Refusal{
        lexer_.offset(),
        "the header {} names letters in place of propositions, an extension of HOA that is not read; "
        "write the automaton over propositions with AP:, or as a .ba",
        name, true};
  } else if ('A' <= name[0] && name[0] <= 'Z') {
    throw Refusal{lexer_.offset(),
                  "the header {} is unknown, and its capital says that it changes the automaton's meaning; "
                  "correct it (States:, Start:, AP:, Alias:, Acceptance:), or put it in lower case",
                  name, true};
  } else {
    skip_values(name);
  }
}

void Header::read_start() {
  std::vector<Mention>& conjunction = starts.emplace_back();
  do conjunction.push_back(read_state("the number of an initial state"));
  while (lexer_.accept('&'));
}

void Header::skip_values(std::string_view name) {
  for (lexer_.advance(); is_value(lexer_);) {
    const std::string_view value = lexer_.token();
    const size_t offset = lexer_.offset();
    if (name == "value-function:") {
      value_functions.push_back(
          {lexer_.kind() == Token::kString ? Lexer(value).string() : std::string(value), offset});
    }
    const bool is_header_name =
        value == "Start" || value == "States" || value == "AP" || value == "Acceptance";
    const bool starts_line = is_header_name && lexer_.starts_line();
    lexer_.advance();
    // Without its colon, a header would vanish among these values. But any word is a valid value.
    const bool has_number = lexer_.kind() == Token::kNumber;
    if ((is_header_name && lexer_.at(':')) || (starts_line && has_number))
      throw Refusal{offset, kNoColon, value};
    if (value == "Start" && has_number) start_without_colon_ = offset;
  }
}

void Header::read_state_count() {
  const size_t offset = lexer_.offset();
  states = {lexer_.number("the number of states"), offset};
  if (states->number > kMaxStates)
    throw Refusal{offset, "{} states are beyond " + limit_of(kMaxStates) + "; reduce the automaton",
                  lexer_.since(offset)};
}

void Header::read_propositions() {
  const size_t offset = lexer_.offset();
  const int count = lexer_.number("the number of propositions, as in AP: 2 \"a\" \"b\"");
  if (count > kMaxPropositions) {
    throw Refusal{offset,
                  "{} propositions are beyond " + limit_of(kMaxPropositions) + "; drop the unused ones",
                  lexer_.since(offset)};
  }
  std::unordered_set<std::string> seen;
  while (lexer_.kind() == Token::kString && propositions.size() <= count) {
    const size_t name = lexer_.offset();
    const std::string_view inside = lexer_.token().substr(1, lexer_.token().size() - 2);
    if (!seen.insert(propositions.emplace_back(lexer_.string())).second)
      throw Refusal{name, "the proposition {} is declared twice; give each its own name", inside};
  }
  if (propositions.size() != count) {
    throw Refusal{offset, "AP: announces " + std::to_string(count) + " propositions but names " +
                              (propositions.size() > count ? "more" : std::to_string(propositions.size())) +
                              "; correct the number, and put each name in plain double quotes"};
  }
}

void Header::read_alias() {
  if (lexer_.kind() != Token::kAlias) lexer_.unexpected("the name of an alias, as in Alias: @a 0");
  const std::string_view name = lexer_.token();
  if (aliases_.contains(name)) lexer_.refuse("the alias {} is defined twice; rename one");
  lexer_.advance();
  const int wire = read_formula();
  aliases_[name] = wire;
}

int Header::read_formula() {
  return read_expression(lexer_, circuit, [this] { return read_atom(); });
}

int Header::read_atom() {
  if (lexer_.kind() == Token::kAlias) {
    const auto alias = aliases_.find(lexer_.token());
    if (alias == aliases_.end())
      lexer_.refuse("the alias {} is not defined; add an Alias: line before its use");
    lexer_.advance();
    return alias->second;
  }
  const size_t offset = lexer_.offset();
  const int proposition = lexer_.number("the number of a proposition, an alias, t or f");
  if (proposition > highest_proposition_.number) {
    highest_proposition_ = {proposition, offset};
    if (is_complete_ || proposition >= kMaxPropositions) check_propositions();
  }
  return circuit.literal(proposition);
}

void Header::check_propositions() const {
  const auto [number, offset] = highest_proposition_;
  if (number < int(propositions.size())) return;
  throw Refusal{offset, "there is no proposition " + std::to_string(number) + ": AP: declares " +
                            std::to_string(propositions.size()) + ", numbered from 0; correct one of them"};
}

Mention Header::read_state(const char* expected) {
  const size_t offset = lexer_.offset();
  const int state = lexer_.number(expected);
  if (state >= kMaxStates) {
    throw Refusal{offset, "the state {} is beyond " + limit_of(kMaxStates) + "; number the states from 0",
                  lexer_.since(offset)};
  }
  return {state, offset};
}

}  // namespace quaksmt::hoa
