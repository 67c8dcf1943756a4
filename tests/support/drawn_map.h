#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "omnipitch/core/math/random.h"
#include "omnipitch/core/model/occupancy_map.h"

namespace omnipitch {

/// From its rows, the top one first: `#` is occupied, `?` unknown and anything else free.
[[nodiscard]] inline std::shared_ptr<OccupancyMap> drawn_map(
    const std::vector<std::string_view>& rows, double resolution, Vec2 origin = {}) {
  using enum OccupancyMap::Cell;
  OccupancyMap map{.columns = static_cast<std::uint32_t>(rows.front().size()),
                   .rows = static_cast<std::uint32_t>(rows.size()),
                   .resolution = resolution,
                   .origin = origin};
  for (std::size_t row = rows.size(); row-- > 0;) {
    for (const char cell : rows[row]) {
      const OccupancyMap::Cell unoccupied = cell == '?' ? Unknown : Free;
      map.cells.push_back(cell == '#' ? Occupied : unoccupied);
    }
  }
  return std::make_shared<OccupancyMap>(std::move(map));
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
  OccupancyMap map = *drawn_map({rows.begin(), rows.end()}, resolution);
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
