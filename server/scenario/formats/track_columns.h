#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace omnipitch {

/// Which field of a recording's row holds what, from 0, and the units that their names give.
struct TrackColumns {
  std::size_t frame = 0;
  std::size_t id = 1;
  std::size_t x = 2;
  std::size_t y = 3;
  std::optional<std::size_t> z;
  std::optional<std::size_t> time;  // the same as `frame` where there are no frames

  std::optional<double> time_unit;  // s, as in the name "time [ms]"
  double x_unit = 1.0;              // m, as in "x [cm]"
  double y_unit = 1.0;
  std::string_view unknown_unit;  // of x and y, where its size is not fixed: "pixels"

  [[nodiscard]] bool has_only_times() const { return time == frame; }
};

/// What to make of names that say nothing, such as "V1".
enum class UnknownNames : std::uint8_t {
  Skip,
  KeepUsualOrder,  // where there are just four
};

/// From the names of all columns, in the spellings that data sets use. Nothing where one of the
/// four is not to be found.
[[nodiscard]] std::optional<TrackColumns> find_track_columns(
    const std::vector<std::string_view>& names, UnknownNames unknown = UnknownNames::Skip);

/// Whether the word is one such as "cm" or "[s]".
[[nodiscard]] bool is_unit_name(std::string_view word);

}  // namespace omnipitch
