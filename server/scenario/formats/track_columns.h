#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace omnipitch {

/// Which field of a recording's row holds what, from 0.
struct TrackColumns {
  std::size_t frame = 0;
  std::size_t id = 1;
  std::size_t x = 2;
  std::size_t y = 3;
  bool has_seconds = false;  // `frame` is a column of times
  double unit = 1.0;         // m, as in the name "x [cm]"
};

/// From the names of all columns, in the spellings that data sets use. Among just four, those that
/// are unknown keep the usual order. Nothing where one of the four is not to be found.
[[nodiscard]] std::optional<TrackColumns> find_track_columns(
    const std::vector<std::string_view>& names);

}  // namespace omnipitch
