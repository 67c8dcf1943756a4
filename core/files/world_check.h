#pragma once

#include <optional>
#include <string>

#include "omnipitch/core/model/world.h"

namespace omnipitch {

/// Names the first part of the world that is out of range, or does not fit the others.
[[nodiscard]] std::optional<std::string> find_fault(const World& world);

/// Whether the map's outline would have more than `max_map_edges`.
[[nodiscard]] bool has_too_many_edges(const OccupancyMap& map);

}  // namespace omnipitch
