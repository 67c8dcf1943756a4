#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "omnipitch/core/model/world.h"

namespace omnipitch {

struct Waypoint {
  double time = 0.0;  // s
  Vec2 position;      // m
};

/// Straight from each point to the next. It waits at the first, and stays at the last.
struct WaypointScript {
  std::vector<Waypoint> points;  // at least one, in the order of their times
  /// The times of the points that it jumps to, having waited at the one before: see `find_jumps`.
  std::vector<double> jumps;
};

/// A constant velocity, which may be zero, with a sine wave on top.
struct LineScript {
  Vec2 start;           // m
  Vec2 velocity;        // m/s
  Vec2 amplitude;       // m
  double period = 1.0;  // s
};

struct CircleScript {
  Vec2 centre;          // m
  double radius = 1.0;  // m
  double speed = 0.0;   // m/s, counter-clockwise
  double phase = 0.0;   // rad from +x at the start
};

/// Straight legs of seeded length, speed and direction, which rebound from the area's edges.
/// On a map they end at its walls.
struct RandomScript {
  std::optional<Vec2> start;  // m; without one it is drawn too
  Vec2 low;                   // m, the area's corner with the least x and y
  Vec2 high;                  // m, the opposite one
  double speed = 1.0;         // m/s, the most that a leg has
};

/// Goes where it is told, within its limits and the boundary or a map's walls.
struct SteeredScript {
  Vec2 start;                     // m
  double max_speed = 1.5;         // m/s
  double max_acceleration = 4.0;  // m/s^2
  std::optional<BodyId> blocks;   // it stands in this robot's way; otherwise a client drives it
};

using Script = std::variant<WaypointScript, LineScript, CircleScript, RandomScript, SteeredScript>;

struct ScriptedObstacle {
  BodyId id = 0;
  Script script;
  double appears = -unlimited;  // s, the first moment at which it exists
  double vanishes = unlimited;  // s, the last

  [[nodiscard]] bool exists_at(double time) const {
    constexpr double rounding = 1e-7;  // s; a recording's frame may fall exactly on a tick
    return time >= appears - rounding && time <= vanishes + rounding;
  }
};

}  // namespace omnipitch
