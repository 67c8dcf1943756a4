#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "omnipitch/core/files/source.h"

// The slips of people who know other formats better than TOML, and their cures.
namespace omnipitch {

struct SyntaxError {
  std::size_t line = 1;
  std::size_t column = 1;
  std::string description;  // the parser's
};

/// A message with the place and the line. For a usual slip it also has the line as it should be,
/// once `is_valid` has accepted that as TOML.
[[nodiscard]] std::string explain_syntax_error(
    const Source& source, const SyntaxError& error,
    const std::function<bool(std::string_view)>& is_valid);

/// That line, counted from 1, without the blanks around it.
[[nodiscard]] std::string_view line_of(const Source& source, std::size_t line);

/// Whether a list such as [1,5, 2] has a comma both between digits and before a blank.
[[nodiscard]] bool has_decimal_comma(const std::string& line);

[[nodiscard]] bool starts_like_a_number(std::string_view text);

}  // namespace omnipitch
