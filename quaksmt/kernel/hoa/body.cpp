#include "hoa/body.hpp"

#include <algorithm>
#include <array>

namespace quaksmt::hoa {
namespace {

constexpr int kNoLabel = -1;

class BodyReader {
 public:
  BodyReader(Lexer& lexer, Header& header) : lexer_(lexer), header_(header) {}

  Body read() {
    for (const Mention& start : header_.starts) note(start);
    while (lexer_.accept("State:")) read_state();
    if (!lexer_.accept("--END--"))
      lexer_.unexpected(listed_.empty() ? "State: or --END--" : "an edge, State: or --END--");
    if (lexer_.at("HOA:")) {
      throw Refusal{
          lexer_.offset(), "a second automaton starts here; put each in a file of its own", {}, true};
    }
    if (lexer_.kind() != Token::kEnd) lexer_.refuse("found {} after --END--; remove it, or put it in /* */");
    count_states();
    return std::move(body_);
  }

 private:
  void read_state() {
    const int label = read_label();
    const Mention state = note(header_.read_state("the number of the state"));
    if (state.number >= listed_.size()) listed_.resize(state.number + 1);
    if (listed_[state.number])
      throw Refusal{state.offset, "the state {} is listed twice; join its edges", lexer_.since(state.offset)};
    listed_[state.number] = true;
    if (lexer_.kind() == Token::kString) body_.names.emplace_back(state.number, lexer_.string());
    const Goals marks = read_marks();

    const size_t first = body_.edges.size();
    while (lexer_.at('[') || lexer_.kind() == Token::kNumber) {
      if (lexer_.at('[') && label != kNoLabel)
        lexer_.refuse("this edge has a label and so has its state; keep one of them");
      if (body_.edges.size() > first && lexer_.at('[') != has_own_labels_)
        lexer_.refuse("only some edges of this state have a label; label all of them");
      has_own_labels_ = lexer_.at('[');
      const int own = read_label(), target = note(header_.read_state("the number of a target state")).number;
      body_.edges.push_back(
          {has_own_labels_ ? own : label, number_of(marks | read_marks()), state.number, target});
    }
    const auto edges = std::span(body_.edges).subspan(first);
    if (!edges.empty() && edges[0].label == kNoLabel) label_implicitly(edges, state.offset);
  }

  // Most labels repeat, and are then recognised by their text.
  int read_label() {
    if (!lexer_.at('[')) return kNoLabel;
    if (const auto known = label_of_.find(lexer_.through(']')); known != label_of_.end()) {
      lexer_.skip(known->first);
      return known->second;
    }
    const size_t offset = lexer_.offset();
    lexer_.advance();
    const int wire = header_.read_formula();
    lexer_.expect(']', "&, | or the ] that ends the label");
    return label_of_[lexer_.since(offset)] = add_label(wire, offset);
  }

  int add_label(int wire, size_t offset) {
    body_.wires.push_back(wire);
    body_.wire_offsets.push_back(offset);
    return body_.wires.size() - 1;
  }

  void label_implicitly(std::span<Edge> edges, size_t offset) {
    const size_t propositions = header_.propositions.size();
    if (propositions > 30 || edges.size() != size_t(1) << propositions) {
      throw Refusal{offset, "this state has " + std::to_string(edges.size()) +
                                " edges without labels, not one for each of the 2^" +
                                std::to_string(propositions) + " valuations; give them labels such as [t]"};
    }
    if (first_implicit_ == kNoLabel) {
      first_implicit_ = body_.wires.size();
      for (const int wire : valuations()) add_label(wire, offset);
    }
    for (int at = 0; at < edges.size(); ++at) edges[at].label = first_implicit_ + at;
  }

  // Proposition 0 is the lowest bit of the place.
  Ints valuations() {
    Circuit& circuit = header_.circuit;
    Ints wires = {Circuit::kAlways};
    for (int proposition = header_.propositions.size(); proposition-- > 0;) {
      Ints longer;
      for (const int rest : wires)
        for (const bool value : {false, true})
          longer.push_back(circuit.all(std::array{circuit.literal(proposition, value), rest}));
      wires = std::move(longer);
    }
    return wires;
  }

  Goals read_marks() {
    Goals marks;
    if (!lexer_.accept('{')) return marks;
    const Acceptance& acceptance = header_.acceptance;
    while (lexer_.kind() == Token::kNumber) {
      const auto used = acceptance.goals_of_set.find(read_set(lexer_, acceptance.declared_sets));
      if (used != acceptance.goals_of_set.end()) marks |= used->second;
    }
    lexer_.expect('}', "the number of an acceptance set or }, as in {0 1}");
    return marks;
  }

  int number_of(const Goals& marks) {
    const auto [entry, is_new] = number_of_marks_.try_emplace(marks, body_.goals.size());
    if (is_new) body_.goals.push_back(marks ^ header_.acceptance.complemented);
    return entry->second;
  }

  Mention note(Mention state) {
    if (header_.states && state.number >= header_.states->number) {
      throw Refusal{state.offset, "there is no state " + std::to_string(state.number) +
                                      ": States: declares " + std::to_string(header_.states->number) +
                                      ", numbered from 0; correct one of them"};
    }
    if (state.number > highest_.number) highest_ = state;
    return state;
  }

  void count_states() {
    const Mention count = header_.states.value_or(Mention{highest_.number + 1, highest_.offset});
    const int missing = std::find(listed_.begin(), listed_.end(), false) - listed_.begin();
    if (missing < count.number) {
      throw Refusal{count.offset, "this implies the states 0 to " + std::to_string(count.number - 1) +
                                      ", but the body lacks one; add State: " + std::to_string(missing) +
                                      ", which needs no edges"};
    }
    body_.states = count.number;
  }

  Lexer& lexer_;
  Header& header_;
  Body body_;
  std::vector<bool> listed_;
  Mention highest_;
  bool has_own_labels_ = false;
  int first_implicit_ = kNoLabel;
  std::unordered_map<std::string_view, int> label_of_;
  std::unordered_map<Goals, int> number_of_marks_;
};

}  // namespace

Body read_body(Lexer& lexer, Header& header) { return BodyReader(lexer, header).read(); }

}  // namespace quaksmt::hoa
