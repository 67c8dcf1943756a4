#pragma once

#include <span>

#include "omnipitch/bridge/vision/markers/marker.h"
#include "omnipitch/core/files/table.h"

namespace omnipitch::bridge {

/// One form of a robot's `top` in a bridge file.
struct MarkerKind {
  std::string name;
  std::vector<std::string> selecting_keys;  // any of them makes a `top` this kind
  std::vector<std::string> other_keys;

  Marker (*read)(const Table& top, const ColourConfig& colours);
};

/// Where the keys of a `top` select several kinds, the last of them wins.
[[nodiscard]] std::span<const MarkerKind> marker_kinds();

/// One of `colours`, by its name.
[[nodiscard]] ColourId read_colour(const Value& value, const ColourConfig& colours);

}  // namespace omnipitch::bridge
