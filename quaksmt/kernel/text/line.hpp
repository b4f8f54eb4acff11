// What the scans of QuAK text and of .ba share: lines, separators and arrows.
#pragma once

#include <algorithm>
#include <optional>
#include <string_view>

#include "text/scan.hpp"

namespace quaksmt::line {

using Text = std::string_view;

struct Halves {
  Text left, right;
};

inline bool is_blank(char c) { return c == ' ' || c == '\t'; }
inline bool is_digit(char c) { return '0' <= c && c <= '9'; }
inline bool has_blank(Text text) { return std::ranges::any_of(text, is_blank); }

inline Text trimmed(Text text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

// What stands on each side of the first `separator`, trimmed; nothing if it is absent or a side is empty.
inline std::optional<Halves> split(Text text, Text separator) {
  const size_t at = text.find(separator);
  if (at == Text::npos) return {};
  const Halves halves{trimmed(text.substr(0, at)), trimmed(text.substr(at + separator.size()))};
  if (halves.left.empty() || halves.right.empty()) return {};
  return halves;
}

// The arrow that `text` uses, or nothing. Beside a plain arrow, a typographic one is part of a name.
inline Text arrow_in(Text text) {
  for (const Text arrow : {"->", "→", "⟶"})
    if (text.find(arrow) != Text::npos) return arrow;
  return {};
}

// Splits "source -> target", which is trimmed.
inline std::optional<Flaw> split_ends(Text text, Halves& ends) {
  const Text arrow = arrow_in(text);
  const auto halves = arrow.empty() ? std::nullopt : split(text, arrow);
  if (!halves) return Flaw::kShape;
  ends = *halves;
  const bool is_long = ends.left.ends_with('-') && text[ends.left.size()] == arrow[0];
  if (is_long || ends.right.find(arrow) != Text::npos) return Flaw::kArrows;
  if (ends.right.ends_with(',') || ends.right.ends_with(';')) return Flaw::kSpreadsheet;
  return {};
}

// Do the quotes at both ends of `line` belong to the whole line rather than to its letter and its target?
inline bool is_quoted(Text line, Text letter) {
  return line.starts_with('"') && line.ends_with('"') && std::ranges::count(letter, '"') == 1;
}

// Calls `read(line, number)` on every line that `uncommented` leaves something of, until one has a flaw.
template <class Uncommented, class Read>
std::optional<Fault> read_lines(Text text, Uncommented uncommented, Read read) {
  for (int number = 1; !text.empty(); ++number) {
    const size_t end = std::min(text.find('\n'), text.size());
    const Text line = trimmed(uncommented(trimmed(text.substr(0, end))));
    text.remove_prefix(std::min(end + 1, text.size()));
    if (line.empty()) continue;
    if (const std::optional<Flaw> flaw = read(line, number)) return Fault{*flaw, number, line};
  }
  return {};
}

}  // namespace quaksmt::line
