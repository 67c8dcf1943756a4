#pragma once

#include <string>

#include "omnipitch/server/scenario/formats/text_lines.h"
#include "omnipitch/server/scenario/formats/track_columns.h"

namespace omnipitch {

/// What stands above the rows of a recording: titles, comments, and the columns' names and units.
class TrackHeader {
 public:
  /// Reads up to the first row, which is then the next of `lines`. Throws `InputError`.
  explicit TrackHeader(TextLines& lines);

  [[nodiscard]] char separator() const { return separator_; }

  /// By their names or else their number. Throws `InputError`, and adds to `warnings` a guess.
  [[nodiscard]] TrackColumns columns(std::vector<std::string>& warnings) const;

  /// In Hz, from a comment such as "# framerate: 25 fps".
  [[nodiscard]] std::optional<double> frame_rate() const;

  /// Whether a later line is no row. Files that were joined repeat their header.
  [[nodiscard]] bool skips(std::string_view line) const;

 private:
  using Fields = std::vector<std::string_view>;

  [[nodiscard]] std::optional<TrackColumns> find_named_columns() const;
  [[nodiscard]] std::optional<TrackColumns> columns_named(std::string_view line, char separator,
                                                          const Fields& units,
                                                          UnknownNames unknown) const;
  [[nodiscard]] bool has_index_column() const;

  std::optional<TextLines> at_first_row_;
  Fields lines_;
  Fields sorted_lines_;
  Fields first_row_;
  char separator_ = ' ';
};

/// Whether a field is one of the words with which programs mark a value that they lack.
[[nodiscard]] bool is_missing_value(std::string_view field);

}  // namespace omnipitch
