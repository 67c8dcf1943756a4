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
  std::optional<Vec2> goal;         // m
  std::optional<BodyId> target;     // a body to reach
  std::optional<double> arrive_in;  // s from the start, for fixed-time planners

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
