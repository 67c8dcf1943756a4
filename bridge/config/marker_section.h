#pragma once

#include "omnipitch/bridge/vision/markers/marker.h"
#include "omnipitch/core/files/table.h"

namespace omnipitch::bridge {

/// [colours]
[[nodiscard]] ColourConfig read_colours(const Table& table);

/// A robot's `top`.
[[nodiscard]] Marker read_top(const Table& robot, const ColourConfig& colours);

}  // namespace omnipitch::bridge
