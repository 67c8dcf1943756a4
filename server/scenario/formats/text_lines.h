#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "omnipitch/core/files/source.h"

// What the readers of plain-text data files share.
namespace omnipitch {

/// Goes through a file line by line. Keeps the reference. A copy goes on from the same place.
class TextLines {
 public:
  explicit TextLines(const Source& source) : source_(&source), rest_(source.text) {}

  /// The next line that is not blank, without the white space at its end. Fails for a huge one.
  [[nodiscard]] std::optional<std::string_view> next();

  /// Of the line that `next` returned last, from 1.
  [[nodiscard]] std::size_t number() const { return number_; }

  /// Throws an `InputError` that names the file and that line.
  [[noreturn]] void fail(std::string_view problem) const;

 private:
  const Source* source_;
  std::string_view rest_;
  std::size_t number_ = 0;
};

[[nodiscard]] std::string_view trimmed(std::string_view text);

/// The trimmed fields of a line, without their quotes. A space as `separator` stands for any run
/// of spaces and tabs.
[[nodiscard]] std::vector<std::string_view> split_fields(std::string_view line, char separator);

/// The separator, of those in use, that gives the line the most numbers.
[[nodiscard]] char detect_separator(std::string_view line);

/// A finite number that is all of `text`, with a decimal point or a decimal comma.
[[nodiscard]] std::optional<double> parse_decimal(std::string_view text);

/// In s since 1970 for "2024-05-03 14:30:00.4", and since midnight for "14:30:00.4". A time zone
/// is ignored.
[[nodiscard]] std::optional<double> parse_clock_time(std::string_view text);

/// How many of the fields one of those two accepts.
[[nodiscard]] std::size_t count_numbers(const std::vector<std::string_view>& fields);

}  // namespace omnipitch
