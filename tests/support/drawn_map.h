#pragma once

#include <memory>
#include <string>
#include <vector>

#include "omnipitch/core/math/random.h"
#include "omnipitch/core/model/occupancy_map.h"

namespace omnipitch {

/// From rows of text, the top one first: '#' is occupied, '?' unknown, and anything else free.
[[nodiscard]] inline OccupancyMap drawn_map(const std::vector<std::string>& rows,
                                            double resolution) {
  using enum OccupancyMap::Cell;
  OccupancyMap map{.columns = static_cast<std::uint32_t>(rows.front().size()),
                   .rows = static_cast<std::uint32_t>(rows.size()),
                   .resolution = resolution};
  for (std::size_t row = rows.size(); row-- > 0;) {
    for (const char cell : rows[row]) {
      map.cells.push_back(cell == '?' ? Unknown : Free);
      if (cell == '#') map.cells.back() = Occupied;
    }
  }
  return map;
}

/// Square, at any place and angle, with about that share of its cells blocked.
[[nodiscard]] inline OccupancyMap speckled_map(std::size_t side, double resolution, double share,
                                               Random& random) {
  std::vector<std::string> rows(side, std::string(side, '.'));
  for (std::string& row : rows) {
    for (char& cell : row) {
      if (random.chance(share)) cell = random.chance(0.5) ? '#' : '?';
    }
  }
  OccupancyMap map = drawn_map(rows, resolution);
  map.origin = random.in_box({50, 50});
  map.yaw = random.chance(0.5) ? 0.0 : random.uniform(-pi, pi);
  return map;
}

/// Anywhere on it.
[[nodiscard]] inline Vec2 any_point_on(const OccupancyMap& map, Random& random) {
  const double column = random.uniform(0, map.columns);
  return map.point_at({column, random.uniform(0, map.rows)});
}

}  // namespace omnipitch
