// The header of a HOA automaton, and what it lets the body say.
#pragma once

#include <optional>

#include "hoa/acceptance.hpp"
#include "labels/circuit.hpp"

namespace quaksmt::hoa {

// A number, and where it is written.
struct Mention {
  int number = -1;
  size_t offset = 0;
};

class Header {
 public:
  // Reads up to and with "--BODY--".
  explicit Header(Lexer& lexer);

  // The wire of a label in `circuit`.
  int read_formula();
  // A state that is not part of a conjunction.
  Mention read_state(const char* expected);

  std::optional<Mention> states;
  std::vector<Mention> starts;
  std::vector<std::string> propositions;
  Acceptance acceptance;
  Circuit circuit;

 private:
  void read_version();
  void read_item(std::string_view name);
  void read_state_count();
  void read_propositions();
  void read_alias();
  void skip_values();
  int read_atom();
  void check_propositions() const;

  Lexer& lexer_;
  std::unordered_map<std::string_view, int> aliases_;
  Mention highest_proposition_;
  bool is_complete_ = false;
};

}  // namespace quaksmt::hoa
