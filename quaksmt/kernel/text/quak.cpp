// QuAK text: "letter : weight, source -> target", with ':' and ',' in either order, "low -- high",
// and "final: p q".
#include "text/line.hpp"
#include "text/scan.hpp"

namespace quaksmt {
namespace {

using namespace line;

Text before_hash(Text line) { return line.substr(0, line.find('#')); }

int number_weight(Listing& listing, Text spelling, int line) {
  const int number = listing.weights.number(spelling);
  if (number == listing.weight_lines.size()) listing.weight_lines.push_back(line);
  return number;
}

// Does `text` start like "2,5,"? Its first comma could then be a decimal one.
bool has_decimal_comma(Text text) {
  const size_t comma = text.find(',');
  if (comma == 0 || comma == Text::npos || !is_digit(text[comma - 1])) return false;
  Text rest = text.substr(comma + 1);
  const size_t digits = std::ranges::find_if_not(rest, is_digit) - rest.begin();
  if (digits == 0) return false;
  return trimmed(rest.substr(digits)).starts_with(',');
}

std::optional<Flaw> read_transition(Listing& listing, Text line, int number) {
  const bool colon_first = line.find(':') < line.find(',');
  const auto letter = split(line, colon_first ? ":" : ",");
  const auto weight = letter ? split(letter->right, colon_first ? "," : ":") : std::nullopt;
  if (!weight) return Flaw::kShape;
  if (is_quoted(line, letter->left)) return Flaw::kSpreadsheet;
  if (colon_first && has_decimal_comma(letter->right)) return Flaw::kDecimalComma;
  Halves ends;
  if (const auto flaw = split_ends(weight->right, ends)) return flaw;
  if (has_blank(letter->left) || has_blank(ends.left) || has_blank(ends.right)) return Flaw::kSpace;
  listing.edges.push_back({listing.letters.number(letter->left), number_weight(listing, weight->left, number),
                           listing.states.number(ends.left), listing.states.number(ends.right)});
  return {};
}

std::optional<Flaw> read_domain(Listing& listing, Text line, int number) {
  const auto bounds = split(line, "--");
  if (!bounds) return Flaw::kShape;
  number_weight(listing, bounds->left, number);
  number_weight(listing, bounds->right, number);
  return {};
}

bool read_final(Listing& listing, Text line, int number) {
  const size_t colon = line.find(':');
  const auto lower = [](char c) { return c | ' '; };
  if (colon == Text::npos || !std::ranges::equal(trimmed(line.substr(0, colon)), Text("final"), {}, lower))
    return false;
  listing.finals.emplace_back(line.substr(colon + 1), number);
  return true;
}

// A name may hold a comma. But in a target that is the source of nothing, a bare one is rather a further
// cell.
void refuse_further_cells(Listing& listing, const std::vector<std::pair<int, Fault>>& suspects) {
  std::vector<bool> is_source(listing.states.size());
  for (const Edge& edge : listing.edges) is_source[edge.source] = true;
  for (const auto& [target, fault] : suspects)
    if (!listing.fault && !is_source[target]) listing.fault = fault;
}

bool has_bare_comma(Text name) {
  const size_t comma = name.rfind(',');
  return comma != Text::npos && name.find_first_of(")]}>", comma) == Text::npos;
}

}  // namespace

Listing scan_quak(Text text) {
  Listing listing;
  std::vector<std::pair<int, Fault>> suspects;
  listing.fault = read_lines(text, before_hash, [&](Text line, int number) -> std::optional<Flaw> {
    const Text arrow = arrow_in(line);
    if (arrow.empty() && read_final(listing, line, number)) return {};
    if (arrow.empty()) return read_domain(listing, line, number);
    const auto flaw = read_transition(listing, line, number);
    if (!flaw && has_bare_comma(line.substr(line.rfind(arrow) + arrow.size())))
      suspects.emplace_back(listing.edges.back().target, Fault{Flaw::kSpreadsheet, number, line});
    return flaw;
  });
  if (!suspects.empty()) refuse_further_cells(listing, suspects);
  return listing;
}

}  // namespace quaksmt
