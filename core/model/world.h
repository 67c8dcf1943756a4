#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "omnipitch/core/math/geometry.h"
#include "omnipitch/core/math/hull.h"
#include "omnipitch/core/model/ball.h"
#include "omnipitch/core/model/occupancy_map.h"
#include "omnipitch/core/model/robot_spec.h"
#include "omnipitch/core/model/wall_index.h"

namespace omnipitch {

/// A body's index in `World::bodies`, and in every list of body states.
using BodyId = std::uint32_t;

enum class BodyKind : std::uint8_t { Robot, Obstacle, Ball };
enum class Team : std::uint8_t { None, Blue, Yellow };

/// "blue", "yellow" or "none".
[[nodiscard]] std::string_view name_of(Team team);
[[nodiscard]] Team opponent_of(Team team);

/// What a robot's agent is told.
enum class Sight : std::uint8_t {
  Everything,
  Lidar,  // only the robot's own pose, task and sensors: its world holds no walls and no other body
};

struct Body {
  std::string name;
  BodyKind kind = BodyKind::Robot;
  double radius = 0.09;      // m
  double height = 0.15;      // m; the ball can fly over it
  Team team = Team::None;    // players only
  std::uint32_t number = 0;  // players only
  std::uint32_t model = 0;   // robots only: index in `World::models`
  Sight sees = Sight::Everything;
  bool comes_and_goes = false;  // an obstacle that exists for only a part of the run
};

/// `Map` is an edge of the map's blocked space, with the free side on its left.
enum class WallKind : std::uint8_t { Inner, Boundary, Goal, Map };

/// All points within half of `thickness` of the line.
struct Wall {
  Segment line;
  double thickness = 0.0;     // m
  double height = unlimited;  // m
  WallKind kind = WallKind::Inner;

  /// From `point` to the wall's surface, in m; negative inside it.
  [[nodiscard]] double gap_to(Vec2 point) const { return distance(line, point) - thickness / 2; }
  [[nodiscard]] double gap_to_hull(const Hull& hull) const {
    return hull.gap_to(line) - thickness / 2;
  }
};

/// The floor's dimensions in m, centred on the origin with its length along x.
struct Pitch {
  double length = 9.0;
  double width = 6.0;
  double end_margin = 0.3;   // from each goal line to the boundary wall
  double side_margin = 0.3;  // from each touch line to the boundary wall
  double goal_width = 0.0;   // between the posts; 0 where there are no goals
  double goal_depth = 0.18;
  double goal_height = 0.16;
  double defence_width = 0.0;
  double defence_depth = 0.0;
  double centre_circle_radius = 0.0;
  double crossbar = 0.0;  // thickness of a round bar that lies on each goal's posts; 0 for none

  /// The corner of the lines with positive x and y.
  [[nodiscard]] Vec2 corner() const { return {length / 2, width / 2}; }
  /// The same corner of the boundary wall.
  [[nodiscard]] Vec2 outer_corner() const { return corner() + Vec2{end_margin, side_margin}; }

  friend bool operator==(const Pitch&, const Pitch&) = default;
};

/// The boundary, and the goals if there are any.
[[nodiscard]] std::vector<Wall> walls_of(const Pitch& pitch);

/// An overhead camera. It reports poses, but no velocities and no ball height.
struct CameraSpec {
  double position_noise = 0.0;         // m, standard deviation on each axis
  double heading_noise = 0.0;          // rad, standard deviation
  double delay = 0.0;                  // s, rounded to whole ticks
  double frame_loss = 0.0;             // probability
  double frame_rate = 60.0;            // Hz, at most the tick rate
  bool occlusion = false;              // other bodies can hide the ball
  double least_ball_visibility = 0.5;  // share of it that must then be in view
  double ball_loss = 0.0;              // probability that a frame misses a ball in view
  double false_balls = 0.0;            // for each robot, each second, while the ball is not seen
  double false_ball_distance = 0.0;    // m ahead of its centre; 0 for the light of its ball sensor
  bool parallax = false;  // a flying ball is reported where it seems to lie on the floor
};

/// Everything that stays the same throughout a run. Agents may know all of it.
struct World {
  double tick_rate = 60.0;  // Hz
  Pitch pitch;
  std::vector<Wall> walls;  // boundary and goals included
  std::vector<RobotSpec> models;
  std::vector<Body> bodies;
  std::optional<BodyId> ball;
  BallSpec ball_spec;
  std::optional<CameraSpec> camera;  // without one, sensing is exact
  /// Its outline is in `walls`, after all others. Use `set_map`.
  std::shared_ptr<const OccupancyMap> map;
  /// Null while there are few walls. Call `index_walls` after any change to them.
  std::shared_ptr<const WallIndex> wall_index;

  /// Seconds in one tick.
  [[nodiscard]] double dt() const { return 1.0 / tick_rate; }
  [[nodiscard]] double time_at(std::uint64_t tick) const {
    return static_cast<double>(tick) / tick_rate;
  }
  /// A delay, rounded to whole ticks.
  [[nodiscard]] std::size_t ticks_in(double seconds) const {
    return static_cast<std::size_t>(std::lround(seconds * tick_rate));
  }
  [[nodiscard]] BodyId body_count() const { return static_cast<BodyId>(bodies.size()); }
  [[nodiscard]] const RobotSpec& spec_of(BodyId robot) const { return models[bodies[robot].model]; }
  [[nodiscard]] std::optional<BodyId> find(std::string_view name) const;
  [[nodiscard]] std::vector<std::string> body_names() const;

  /// The outline of a body that stands at `position`, facing `heading`.
  [[nodiscard]] Hull hull_of(BodyId id, Vec2 position, double heading) const;

  /// Around the map, or else the boundary walls.
  [[nodiscard]] Bounds bounds() const;

  /// Adds the map's outline to the walls, makes the pitch just cover it, and indexes the walls.
  void set_map(std::shared_ptr<const OccupancyMap> floor_plan);
  void index_walls();
  [[nodiscard]] bool has_wall_index() const {
    return wall_index && wall_index->tree().size() == walls.size();
  }

  /// Calls `visit(index)` for the walls in each group whose bounds `enter` accepts, nearer to
  /// `from` first. Without an index, that is all of them.
  template <class Enter, class Visit>
  void search_walls(Vec2 from, Enter enter, Visit visit) const {
    if (has_wall_index()) {
      wall_index->tree().search(from, enter, visit);
      return;
    }
    for (std::uint32_t index = 0; index < walls.size(); ++index) visit(index);
  }

  /// Calls `visit(wall)` for each wall within `range` metres of `point`, and for some others.
  template <class Visit>
  void for_each_wall_near(Vec2 point, double range, Visit visit) const {
    search_walls(
        point,
        [&](const Bounds& group) { return group.squared_distance_to(point) <= square(range); },
        [&](std::uint32_t index) { visit(walls[index]); });
  }

  /// From the hull to the nearest wall, in m; `unlimited` if there is none.
  [[nodiscard]] double gap_to_walls(const Hull& hull) const;
};

}  // namespace omnipitch
