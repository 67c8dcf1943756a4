#pragma once

#include <array>

#include "omnipitch/bridge/vision/markers/tag.h"

// What `omnipitch sheet` prints and `omnipitch calibrate` looks for.
namespace omnipitch::bridge {

/// A tag for one corner of a rectangle on the floor, whose middle is the origin.
struct FloorTag {
  TagTop top;
  Vec2 signs;  // of its x and y
};

/// Counter-clockwise, seen from above.
inline constexpr std::array<FloorTag, 4> floor_tags{{
    {{.number = 246, .size = 0.15}, {1.0, 1.0}},
    {{.number = 247, .size = 0.15}, {-1.0, 1.0}},
    {{.number = 248, .size = 0.15}, {-1.0, -1.0}},
    {{.number = 249, .size = 0.15}, {1.0, -1.0}},
}};

/// `rectangle` has the distances in m between the tags' middles, along x and y.
[[nodiscard]] constexpr Vec2 place_of(const FloorTag& tag, Vec2 rectangle) {
  return {tag.signs.x * rectangle.x / 2, tag.signs.y * rectangle.y / 2};
}

}  // namespace omnipitch::bridge
