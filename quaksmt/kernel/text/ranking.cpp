#include "text/ranking.hpp"

#include <algorithm>
#include <cstdlib>

#include "text/line.hpp"

namespace quaksmt {
namespace {

using line::Text;

constexpr int64_t kLimit = 1'000'000'000'000'000'000;
constexpr int kMostExponent = 400;
constexpr size_t kMostCharacters = 100;

// Removes `mark` from the front of `text`, if it is there.
bool take(Text& text, char mark) {
  if (!text.starts_with(mark)) return false;
  text.remove_prefix(1);
  return true;
}

int take_sign(Text& text) { return !take(text, '+') && take(text, '-') ? -1 : 1; }

// Moves digits from the front of `text` to the end of `number` while they fit. Returns how many.
int take_digits(Text& text, int64_t& number) {
  int count = 0;
  for (; !text.empty() && line::is_digit(text[0]) && number < kLimit / 10; ++count) {
    number = 10 * number + (text[0] - '0');
    text.remove_prefix(1);
  }
  return count;
}

std::optional<Small> parse_unsigned(Text text) {
  int64_t digits = 0, denominator = 0, exponent = 0;
  const int whole = take_digits(text, digits);
  if (whole > 0 && take(text, '/')) {
    take_digits(text, denominator);
    return text.empty() && denominator > 0 ? std::optional(Small{digits, denominator, 0}) : std::nullopt;
  }
  const int decimals = take(text, '.') ? take_digits(text, digits) : 0;
  if (take(text, 'e') || take(text, 'E')) {
    const int sign = take_sign(text);
    if (take_digits(text, exponent) == 0) return {};
    exponent *= sign;
  }
  exponent -= decimals;
  if (!text.empty() || whole + decimals == 0 || std::abs(exponent) > kMostExponent) return {};
  return Small{digits, 1, static_cast<int>(exponent)};
}

bool less(const Small& a, const Small& b) {
  if (a.numerator == 0 || b.numerator == 0 || (a.numerator < 0) != (b.numerator < 0))
    return a.numerator < b.numerator;
  __int128 left = static_cast<__int128>(std::abs(a.numerator)) * b.denominator;
  __int128 right = static_cast<__int128>(std::abs(b.numerator)) * a.denominator;
  for (int shift = a.exponent - b.exponent; shift > 0 && left <= right; --shift) left *= 10;
  for (int shift = b.exponent - a.exponent; shift > 0 && right <= left; --shift) right *= 10;
  return a.numerator > 0 ? left < right : right < left;
}

}  // namespace

std::optional<Small> parse_small(Text spelling) {
  if (spelling.size() > kMostCharacters) return {};
  const int sign = take_sign(spelling);
  std::optional<Small> value = parse_unsigned(spelling);
  if (value) value->numerator *= sign;
  return value;
}

std::optional<Ranking> rank_small(std::span<const Text> spellings) {
  std::vector<std::pair<Small, int>> values;
  values.reserve(spellings.size());
  for (const Text spelling : spellings) {
    const auto value = parse_small(spelling);
    if (!value) return {};
    values.emplace_back(*value, static_cast<int>(values.size()));
  }
  std::ranges::sort(values, [](const auto& a, const auto& b) { return less(a.first, b.first); });

  Ranking ranking{{}, Ints(values.size())};
  for (const auto& [value, spelling] : values) {
    if (ranking.increasing.empty() || less(ranking.increasing.back(), value))
      ranking.increasing.push_back(value);
    ranking.rank[spelling] = static_cast<int>(ranking.increasing.size()) - 1;
  }
  return ranking;
}

}  // namespace quaksmt
