#pragma once

#include <optional>
#include <span>
#include <vector>

#include "omnipitch/core/model/canvas.h"
#include "omnipitch/core/model/match.h"
#include "omnipitch/core/model/neighbours.h"
#include "omnipitch/core/model/snapshot.h"

namespace omnipitch {

/// A robot has arrived this near to its goal, or to touching its target, in m.
inline constexpr double arrival_distance = 0.05;

/// Where a robot should go: a goal, a target, or neither.
struct Task {
  std::optional<Vec2> goal;                  // m
  std::optional<BodyId> target;              // a body to reach
  std::optional<double> arrive_in;           // s from the start, for fixed-time planners
  std::optional<double> goal_heading;        // rad in which to face at the goal
  double goal_tolerance = arrival_distance;  // m from the goal that count as there
  double heading_tolerance = 0.1;            // rad, likewise

  /// Whether a robot in that state has arrived at the goal, which the task has.
  [[nodiscard]] bool is_at_goal(const BodyState& robot) const {
    return distance(robot.position, *goal) <= goal_tolerance &&
           (!goal_heading ||
            std::abs(wrap_angle(robot.heading - *goal_heading)) <= heading_tolerance);
  }

  friend bool operator==(const Task&, const Task&) = default;
};

/// A body that the agent commands.
struct OwnBody {
  BodyId id = 0;
  Task task;
  Onboard onboard;
};

/// All that an agent knows at one tick. It refers to data that lasts only for that tick.
struct Observation {
  const World& world;
  std::uint64_t tick;
  double time;  // s, now
  /// Under a camera `scene.time` lies in the past, and stays as it was when a frame is lost.
  const Scene& scene;
  const Neighbours& neighbours;
  std::span<const OwnBody> own;
  const MatchState& match;
  Canvas* canvas = nullptr;  // for showing the agent's thinking; null while nobody watches

  [[nodiscard]] const BodyState& body(BodyId id) const { return scene.bodies[id]; }

  [[nodiscard]] std::optional<Ball> ball() const {
    if (!world.ball || !body(*world.ball).present) return std::nullopt;
    return scene.ball(*world.ball);
  }
};

}  // namespace omnipitch
