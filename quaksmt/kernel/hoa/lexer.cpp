#include "hoa/lexer.hpp"

#include <charconv>

namespace quaksmt::hoa {
namespace {

bool is_space(char c) { return c == ' ' || ('\t' <= c && c <= '\r'); }
bool is_digit(char c) { return '0' <= c && c <= '9'; }
bool starts_word(char c) { return ('a' <= c && c <= 'z') || ('A' <= c && c <= 'Z') || c == '_'; }
bool continues_word(char c) { return starts_word(c) || is_digit(c) || c == '-' || c == '.'; }
bool continues_character(char c) { return (c & 0xC0) == 0x80; }

// As in #line 7 "model.txt", which Spot allows. Messages go on counting the lines of the text itself.
bool is_line_directive(std::string_view rest) {
  if (!rest.starts_with("#line")) return false;
  const size_t number = rest.find_first_not_of(" \t", 5);
  return number > 5 && number != rest.npos && is_digit(rest[number]);
}

}  // namespace

void Lexer::advance() {
  taken_ = end_;
  skip_blanks();
  start_ = end_;
  kind_ = end_ == text_.size() ? Token::kEnd : scan();
  if (kind_ == Token::kMarker && at("--ABORT--")) {
    throw Refusal{start_, "found {}: the tool that wrote this automaton gave up on it; generate it again",
                  token(), true};
  }
}

void Lexer::skip_blanks() {
  for (scan_while(is_space); end_ < text_.size(); scan_while(is_space)) {
    const std::string_view rest = text_.substr(end_);
    if (rest.starts_with("/*")) {
      skip_comment();
    } else if (is_line_directive(rest)) {
      scan_while([](char c) { return c != '\n'; });
    } else {
      return;
    }
  }
}

void Lexer::skip_comment() {
  const size_t opening = end_;
  size_t depth = 0;
  do {
    if (end_ == text_.size()) throw Refusal{opening, "this comment never ends; close each /* with */"};
    const std::string_view pair = text_.substr(end_, 2);
    const int change = (pair == "/*") - (pair == "*/");
    depth += change;
    end_ += change ? 2 : 1;
  } while (depth > 0);
}

Token Lexer::scan() {
  const char first = text_[end_++];
  if (is_digit(first)) {
    scan_while(is_digit);
    return Token::kNumber;
  }
  if (starts_word(first) || first == '@') {
    scan_while(continues_word);
    if (first == '@') return end_ - start_ > 1 ? Token::kAlias : Token::kSign;
    if (!text_.substr(end_).starts_with(':')) return Token::kWord;
    ++end_;
    return Token::kHeader;
  }
  if (first == '"') {
    scan_string();
    return Token::kString;
  }
  if (first == '-') {
    for (const std::string_view marker : {"--BODY--", "--END--", "--ABORT--"}) {
      if (!text_.substr(start_).starts_with(marker)) continue;
      end_ = start_ + marker.size();
      return Token::kMarker;
    }
    scan_while(continues_word);
  }
  scan_while(continues_character);
  return Token::kSign;
}

void Lexer::scan_string() {
  while (end_ < text_.size() && text_[end_] != '"') end_ += text_[end_] == '\\' ? 2 : 1;
  if (end_ >= text_.size()) throw Refusal{start_, "this string never ends; close it with \""};
  ++end_;
}

void Lexer::scan_while(bool (*belongs)(char)) {
  while (end_ < text_.size() && belongs(text_[end_])) ++end_;
}

bool Lexer::starts_line() const {
  return taken_ == 0 || text_.substr(taken_, start_ - taken_).find('\n') != text_.npos;
}

void Lexer::expect(char sign, const char* expected) {
  if (!accept(sign)) unexpected(expected);
}

int Lexer::number(const char* expected) {
  if (kind_ != Token::kNumber) unexpected(expected);
  if (text_[start_] == '0' && end_ - start_ > 1) refuse("the number {} starts with a zero; remove it");
  int value = 0;
  if (std::from_chars(text_.data() + start_, text_.data() + end_, value).ec != std::errc())
    refuse("the number {} is beyond the limit of HOA; keep it below 2^31");
  advance();
  return value;
}

std::string Lexer::string() {
  std::string value;
  for (size_t at = start_ + 1; at + 1 < end_; ++at) value += text_[text_[at] == '\\' ? ++at : at];
  advance();
  return value;
}

std::string_view Lexer::through(char sign) const {
  const size_t last = text_.find(sign, start_);
  return last == text_.npos ? std::string_view() : text_.substr(start_, last + 1 - start_);
}

void Lexer::skip(std::string_view text) {
  end_ = start_ + text.size();
  advance();
}

void Lexer::unexpected(const char* expected) const {
  const std::string place = std::string(" where ") + reader_ + " expects " + expected;
  if (kind_ != Token::kEnd) refuse("found {}" + place);
  throw Refusal{text_.empty() ? 0 : text_.size() - 1, "the text ends" + place + "; is it cut short?"};
}

}  // namespace quaksmt::hoa
