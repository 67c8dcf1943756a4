#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "omnipitch/bridge/camera/picture.h"

// ArUco and AprilTag squares, through OpenCV.
namespace omnipitch::bridge {

enum class TagFamily : std::uint8_t { Aruco4x4, Aruco5x5, Aruco6x6, AprilTag36h11 };

/// In the order of `TagFamily`.
[[nodiscard]] std::vector<std::string> tag_family_names();

/// Numbers run from 0 to one less.
[[nodiscard]] std::uint32_t tag_count(TagFamily family);

/// Whether each cell is white, row by row from the top left, the black border included.
[[nodiscard]] std::vector<bool> tag_cells(TagFamily family, std::uint32_t number);

struct Tag {
  std::uint32_t number = 0;
  std::array<Vec2, 4> corners;  // pixels, of the black square: clockwise from its top left

  /// Where the diagonals cross, which is the true middle in any perspective.
  [[nodiscard]] Vec2 centre() const;
  /// The mean of its sides, in pixels.
  [[nodiscard]] double side() const;
};

struct TagQuery {
  TagFamily family = TagFamily::Aruco4x4;
  double side = 0.0;         // pixels that a tag roughly has
  bool is_thorough = false;  // several thresholds and scales, at about ten times the cost
  std::optional<Vec2> near;  // a pixel, to look only within two sides of it
};

[[nodiscard]] std::vector<Tag> find_tags(const Picture& picture, const TagQuery& query);

}  // namespace omnipitch::bridge
