#include "hoa/body.hpp"

#include <algorithm>
#include <array>
#include <bitset>
#include <map>

#include "core/sorted.hpp"

namespace quaksmt::hoa {
namespace {

constexpr int kNoLabel = -1;

using Marks = std::bitset<kMaxSets>;  // by place of the set

class BodyReader {
 public:
  BodyReader(Lexer& lexer, Header& header) : lexer_(lexer), header_(header) {}

  Body read() {
    for (const auto& start : header_.starts) body_.starts.push_back(destination(start));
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
    const Marks marks = read_marks();

    const size_t first = body_.edges.size();
    while (lexer_.at('[') || lexer_.kind() == Token::kNumber) {
      if (lexer_.at('[') && label != kNoLabel)
        lexer_.refuse("this edge has a label and so has its state; keep one of them");
      if (body_.edges.size() > first && lexer_.at('[') != has_own_labels_)
        lexer_.refuse("only some edges of this state have a label; label all of them");
      has_own_labels_ = lexer_.at('[');
      const int own = read_label(), target = read_destination();
      body_.edges.push_back({has_own_labels_ ? own : label, read_tag(marks), state.number, target});
    }
    const auto edges = std::span(body_.edges).subspan(first);
    if (!edges.empty() && edges[0].label == kNoLabel) label_implicitly(edges, state.offset);
  }

  int read_destination() {
    conjunction_.clear();
    do conjunction_.push_back(header_.read_state("the number of a target state"));
    while (lexer_.accept('&'));
    return destination(conjunction_);
  }

  int destination(const std::vector<Mention>& conjunction) {
    if (conjunction.size() == 1) return note(conjunction[0]).number;
    Ints states;
    for (const Mention& state : conjunction) states.push_back(note(state).number);
    std::ranges::sort(states);
    drop_repeats(states);
    if (states.size() == 1) return states[0];
    if (body_.conjunctions.empty()) body_.first_conjunction = conjunction[0].offset;
    const auto [entry, is_new] = number_of_conjunction_.try_emplace(states, body_.conjunctions.size());
    if (is_new) body_.conjunctions.push_back(std::move(states));
    return ~entry->second;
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

  // The weight and the marks of an edge, in either order.
  int read_tag(Marks marks) {
    int weight = read_weight();
    marks |= read_marks();
    if (weight == kNoWeight) weight = read_weight();
    return body_.tags.add({number_of(marks), weight}).first;
  }

  int read_weight() {
    if (!lexer_.at('<')) return kNoWeight;
    const std::string_view text = lexer_.through('>');
    if (text.empty() || text.find('\n') != text.npos)
      lexer_.refuse("this weight never ends; write it as in <-3/2>");
    const auto [entry, is_new] = number_of_weight_.try_emplace(text, body_.weights.size());
    if (is_new) body_.weights.push_back({std::string(text.substr(1, text.size() - 2)), lexer_.offset()});
    lexer_.skip(text);
    return entry->second;
  }

  Marks read_marks() {
    Marks marks;
    if (!lexer_.accept('{')) return marks;
    const AcceptanceLine& acceptance = header_.acceptance;
    while (lexer_.kind() == Token::kNumber) {
      const auto named = acceptance.place_of_set.find(read_set(lexer_, acceptance.declared_sets));
      if (named != acceptance.place_of_set.end()) marks.set(named->second);
    }
    lexer_.expect('}', "the number of an acceptance set or }, as in {0 1}");
    return marks;
  }

  int number_of(const Marks& marks) {
    const auto [entry, is_new] = number_of_marks_.try_emplace(marks, body_.marks.size());
    if (is_new) {
      Ints& sets = body_.marks.emplace_back();
      for (const auto& [set, place] : header_.acceptance.place_of_set)
        if (marks[place]) sets.push_back(set);
    }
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
  std::unordered_map<std::string_view, int> number_of_weight_;
  std::unordered_map<Marks, int> number_of_marks_;
  std::map<Ints, int> number_of_conjunction_;
  std::vector<Mention> conjunction_;
};

}  // namespace

Body read_body(Lexer& lexer, Header& header) { return BodyReader(lexer, header).read(); }

}  // namespace quaksmt::hoa
