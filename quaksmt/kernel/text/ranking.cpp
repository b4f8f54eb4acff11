#include "text/ranking.hpp"

#include <algorithm>

#include "text/line.hpp"

namespace quaksmt {
namespace {

constexpr size_t kMostDigits = 18;

// `start` with `digits` written after it.
std::optional<int64_t> extended(int64_t start, std::string_view digits) {
  if (digits.empty() || digits.size() > kMostDigits) return {};
  for (const char digit : digits) {
    if (!line::is_digit(digit) || start > (INT64_MAX - 9) / 10) return {};
    start = 10 * start + (digit - '0');
  }
  return start;
}

bool less(const Ratio& a, const Ratio& b) {
  return static_cast<__int128>(a.first) * b.second < static_cast<__int128>(b.first) * a.second;
}

}  // namespace

std::optional<Ratio> small_ratio(std::string_view spelling) {
  const int sign = spelling.starts_with('-') ? -1 : 1;
  if (sign < 0) spelling.remove_prefix(1);
  const size_t mark = spelling.find_first_of("./");
  std::optional<int64_t> numerator = extended(0, spelling.substr(0, mark)), denominator = 1;
  if (numerator && mark != std::string_view::npos) {
    const std::string_view tail = spelling.substr(mark + 1);
    if (spelling[mark] == '/') {
      denominator = extended(0, tail);
    } else if ((numerator = extended(*numerator, tail))) {
      for (size_t i = 0; i < tail.size(); ++i) *denominator *= 10;
    }
  }
  if (!numerator || !denominator || *denominator == 0) return {};
  return Ratio(sign * *numerator, *denominator);
}

std::optional<std::pair<std::vector<Ratio>, Ints>> rank_small(std::span<const std::string_view> spellings) {
  std::vector<std::pair<Ratio, int>> values;
  values.reserve(spellings.size());
  for (const std::string_view spelling : spellings) {
    const auto ratio = small_ratio(spelling);
    if (!ratio) return {};
    values.emplace_back(*ratio, static_cast<int>(values.size()));
  }
  std::ranges::sort(values, [](const auto& a, const auto& b) { return less(a.first, b.first); });

  std::vector<Ratio> increasing;
  Ints rank(values.size());
  for (const auto& [ratio, spelling] : values) {
    if (increasing.empty() || less(increasing.back(), ratio)) increasing.push_back(ratio);
    rank[spelling] = static_cast<int>(increasing.size()) - 1;
  }
  return std::pair(std::move(increasing), std::move(rank));
}

}  // namespace quaksmt
