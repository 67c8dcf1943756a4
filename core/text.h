#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>

namespace omnipitch {

/// `text` with its ASCII letters in lower case.
[[nodiscard]] std::string lower_case(std::string_view text);

/// `text` with its control characters escaped, so that it cannot command a terminal.
[[nodiscard]] std::string printable(std::string_view text);

/// The same in quotes for a message, and cut short.
[[nodiscard]] std::string quote(std::string_view text);

/// `value` with up to six significant digits.
[[nodiscard]] std::string to_text(double value);

/// Joins pieces of text and whole numbers.
template <class... Pieces>
[[nodiscard]] std::string concat(const Pieces&... pieces) {
  std::string text;
  const auto append = [&](const auto& piece) {
    if constexpr (std::is_integral_v<std::remove_cvref_t<decltype(piece)>>) {
      text += std::to_string(piece);
    } else {
      text += piece;
    }
  };
  (append(pieces), ...);
  return text;
}

/// "a, b or c"; a long list is cut short.
[[nodiscard]] std::string list_of(std::span<const std::string> names,
                                  std::string_view joint = "or");

/// The one of `names` that `word` most likely misspells.
[[nodiscard]] std::optional<std::string> nearest_name(std::string_view word,
                                                      std::span<const std::string> names);

/// "unknown planner 'dlp'; did you mean 'dpl'? Expected dpl, pursuit or wander"
[[nodiscard]] std::string unknown_name(std::string_view what, std::string_view word,
                                       std::span<const std::string> names);

}  // namespace omnipitch
