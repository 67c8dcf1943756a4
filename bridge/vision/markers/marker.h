#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "omnipitch/bridge/vision/image/colours.h"
#include "omnipitch/core/model/world.h"

namespace omnipitch::bridge {

/// A marker as one picture shows it.
struct Detection {
  Vec2 position;          // m
  double heading = 0.0;   // rad; 0 for a ball or a goal mark
  double height = 0.0;    // m
  double mismatch = 0.0;  // for a ball: how unlike one it looks; about 1 is usual
  // Only from a marker that stands for any top of its kind:
  bool has_heading = true;
  Team team = Team::None;
  std::optional<std::uint32_t> number;
};

/// Why a marker was not found. Of several causes, the last here tells the most.
enum class MissReason : std::uint8_t {
  NoColour,
  NoTag,
  NoHeight,
  TooSmall,
  TooLarge,
  WrongShape,
  OtherNumber,
  LookAlike,
  TwoCandidates
};

[[nodiscard]] std::string_view describe(MissReason reason);

/// Something that was nearly the marker.
struct NearMiss {
  MissReason reason = MissReason::NoColour;
  std::optional<Vec2> pixel;
};

enum class MarkerRole : std::uint8_t { RobotTop, Ball, GoalMark };

/// A disc, half of one or a rectangle, in a marker's frame: x is forward and y is left.
struct Patch {
  Vec2 centre;          // m
  double radius = 0.0;  // m
  ColourId colour = 0;
  Vec2 half;  // a unit vector towards the half that is painted, or zero for all of it
  Vec2 size;  // m along x and y, for a rectangle; then `radius` and `half` do not count
  /// For a tag: whether each cell of a square grid over the rectangle is white, in rows from the
  /// front and each from the left. The other cells have `colour`.
  std::vector<bool> white_cells;

  /// How far `point` is inside it, in m; negative outside.
  [[nodiscard]] double depth_of(Vec2 point) const;

  /// Of the grid of `white_cells`.
  [[nodiscard]] int cells_across() const {
    return static_cast<int>(std::lround(std::sqrt(white_cells.size())));
  }

  friend bool operator==(const Patch&, const Patch&) = default;
};

/// What the league's vision software calls a robot.
struct LeagueId {
  Team team = Team::Blue;
  std::uint32_t number = 0;

  friend bool operator==(const LeagueId&, const LeagueId&) = default;
};

class MarkerSearch;

/// What a marker looks like, and how to find it.
struct Marker {
  MarkerRole role = MarkerRole::RobotTop;
  double radius = 0.0;                // m, of the disc that it covers
  std::vector<Patch> patches;         // from the bottom up; a rehearsal draws them
  std::vector<ColourId> colours;      // those that `detect` needs blobs of
  std::optional<double> mask_radius;  // m in which no blob is a ball or a mark; default `radius`
  bool is_identified_by_colours = false;  // so no other such marker may have the same ones
  std::optional<LeagueId> league_id;

  /// Adds each place where the picture shows this marker to the search.
  std::function<void(MarkerSearch&)> detect;

  /// Markers that look alike are equal.
  friend bool operator==(const Marker& a, const Marker& b) {
    return a.role == b.role && a.patches == b.patches;
  }
};

/// Something to track by its marker.
struct Target {
  std::string name;
  Marker marker;
  std::optional<double> height;  // m from the floor to the marker; without it, depth measures it
};

}  // namespace omnipitch::bridge
