// The header of a HOA automaton, and what it lets the body say.
#pragma once

#include <optional>

#include "hoa/acceptance_line.hpp"
#include "labels/circuit.hpp"

namespace quaksmt::hoa {

// A number, and where it is written.
struct Mention {
  int number = -1;
  size_t offset = 0;
};

// A text that Python interprets, and where it is written.
struct Spelling {
  std::string text;
  size_t offset;
};

class Header {
 public:
  // Reads up to and with "--BODY--".
  explicit Header(Lexer& lexer);

  // The wire of a label in `circuit`.
  int read_formula();
  Mention read_state(const char* expected);

  std::optional<Mention> states;
  std::vector<std::vector<Mention>> starts;  // each is a conjunction
  std::vector<Spelling> value_functions;     // they count only if there are weights
  std::vector<std::string> propositions;
  AcceptanceLine acceptance;
  Circuit circuit;

 private:
  void read_version();
  void read_item(std::string_view name);
  void read_state_count();
  void read_propositions();
  void read_alias();
  void read_start();
  void skip_values(std::string_view name);
  int read_atom();
  void check_propositions() const;

  Lexer& lexer_;
  std::unordered_map<std::string_view, int> aliases_;
  std::optional<size_t> start_without_colon_;
  Mention highest_proposition_;
  bool is_complete_ = false;
};

}  // namespace quaksmt::hoa
