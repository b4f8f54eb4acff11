// The tokens of HOA (github.com/adl/hoaf), from valid UTF-8.
#pragma once

#include <string>
#include <string_view>

namespace quaksmt::hoa {

// Why a text is not read.
struct Refusal {
  size_t offset;
  std::string message;  // "{}" stands for `found`, which the caller makes safe to show
  std::string_view found = {};
  bool is_unsupported = false;  // the text is valid HOA
};

enum class Token { kEnd, kNumber, kWord, kHeader, kAlias, kString, kMarker, kSign };

class Lexer {
 public:
  // Messages say that `reader` expects something.
  explicit Lexer(std::string_view text, const char* reader = "HOA") : text_(text), reader_(reader) {
    advance();
  }

  Token kind() const { return kind_; }
  std::string_view token() const { return text_.substr(start_, end_ - start_); }
  size_t offset() const { return start_; }
  bool at(char sign) const { return kind_ == Token::kSign && text_[start_] == sign; }
  bool at(std::string_view spelling) const { return token() == spelling; }
  bool starts_line() const;

  void advance();
  bool accept(auto spelling) {
    if (!at(spelling)) return false;
    advance();
    return true;
  }
  // Each of these takes a token, or refuses it because `expected` should be there.
  void expect(char sign, const char* expected);
  int number(const char* expected);
  std::string string();

  // The tokens taken since `offset`, as they are written.
  std::string_view since(size_t offset) const { return text_.substr(offset, taken_ - offset); }
  // The text from this token up to and with `sign`; empty if there is none. `skip` passes over it.
  std::string_view through(char sign) const;
  void skip(std::string_view text);

  [[noreturn]] void refuse(std::string message) const { throw Refusal{start_, std::move(message), token()}; }
  [[noreturn]] void unexpected(const char* expected) const;

 private:
  void skip_blanks();
  void skip_comment();
  Token scan();
  void scan_string();
  void scan_while(bool (*belongs)(char));

  std::string_view text_;
  const char* reader_;
  Token kind_ = Token::kEnd;
  size_t taken_ = 0, start_ = 0, end_ = 0;
};

}  // namespace quaksmt::hoa
