#include "omnipitch/core/text.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <vector>

namespace omnipitch {
namespace {

constexpr std::size_t longest_quote = 80;  // bytes
constexpr std::size_t longest_list = 24;   // names

/// Insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector cost(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) cost[i][0] = i;
  for (std::size_t j = 0; j <= b.size(); ++j) cost[0][j] = j;

  for (std::size_t i = 1; i <= a.size(); ++i) {
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replaced = cost[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
      cost[i][j] = std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1, replaced});
      const bool swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
      if (swapped) cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
    }
  }
  return cost[a.size()][b.size()];
}

bool continues_utf8(char byte) { return (static_cast<unsigned char>(byte) & 0xc0U) == 0x80U; }

}  // namespace

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return lower;
}

std::string printable(std::string_view text) {
  constexpr std::string_view hex = "0123456789abcdef";
  std::string escaped;
  for (const char letter : text) {
    const auto code = static_cast<unsigned char>(letter);
    if (code < 0x20 || code == 0x7f) {
      escaped += {'\\', 'x', hex[code / 16], hex[code % 16]};
    } else {
      escaped += letter;
    }
  }
  return escaped;
}

std::string quote(std::string_view text) {
  std::size_t kept = std::min(text.size(), longest_quote);
  while (kept > 0 && kept < text.size() && continues_utf8(text[kept])) --kept;
  return "'" + printable(text.substr(0, kept)) + (kept < text.size() ? "...'" : "'");
}

std::string to_text(double value) {
  std::array<char, 32> digits{};
  const auto written =
      std::to_chars(digits.begin(), digits.end(), value, std::chars_format::general, 6);
  return {digits.begin(), written.ptr};
}

std::string list_of(std::span<const std::string> names, std::string_view joint) {
  const std::string last_gap = " " + std::string(joint) + " ";
  const std::size_t shown = std::min(names.size(), longest_list);
  std::string list;
  for (std::size_t i = 0; i < shown; ++i) {
    if (i > 0) list += i + 1 == names.size() ? last_gap : ", ";
    list += printable(names[i]);
  }
  if (shown < names.size()) list += last_gap + std::to_string(names.size() - shown) + " more";
  return list;
}

std::optional<std::string> nearest_name(std::string_view word, std::span<const std::string> names) {
  const std::string wanted = lower_case(word.substr(0, longest_quote));
  std::optional<std::string> nearest;
  std::size_t least = std::string::npos;
  for (const std::string& name : names) {
    const std::string candidate = lower_case(name);
    const std::size_t edits = edit_distance(wanted, candidate);
    const bool is_typo = edits <= std::max<std::size_t>(1, wanted.size() / 3);
    const bool is_shortened = wanted.size() >= 3 && candidate.find(wanted) != std::string::npos;
    if ((is_typo || is_shortened) && edits < least) {
      least = edits;
      nearest = name;
    }
  }
  return nearest;
}

std::string unknown_name(std::string_view what, std::string_view word,
                         std::span<const std::string> names) {
  const std::string opening = "unknown " + std::string(what) + " " + quote(word);
  if (names.empty()) return opening + "; there are none";
  if (const auto nearest = nearest_name(word, names)) {
    return opening + "; did you mean " + quote(*nearest) + "? Expected " + list_of(names);
  }
  return opening + "; expected " + list_of(names);
}

}  // namespace omnipitch
