#pragma once

#include <memory>
#include <string_view>
#include <vector>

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
  for (auto row = rows.rbegin(); row != rows.rend(); ++row) {
    for (const char cell : *row) {
      const OccupancyMap::Cell unoccupied = cell == '?' ? Unknown : Free;
      map.cells.push_back(cell == '#' ? Occupied : unoccupied);
    }
  }
  return std::make_shared<OccupancyMap>(std::move(map));
}

}  // namespace omnipitch
