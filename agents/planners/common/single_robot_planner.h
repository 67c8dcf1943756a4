#pragma once

#include <string_view>

#include "omnipitch/agents/estimation/estimator.h"
#include "omnipitch/core/model/agent.h"

namespace omnipitch {

/// A robot stops this near to its goal, in m, rather than chase the camera's noise.
inline constexpr double near_enough = arrival_distance / 5;

/// A goal or a target, as it is now.
struct Destination {
  Vec2 position;               // m
  Vec2 velocity;               // m/s
  std::optional<BodyId> body;  // none for a goal
  double contact = 0.0;        // m between the centres when the robot touches it; 0 for a goal
};

/// What a planner for one robot decides from.
struct Situation {
  const Observation& sensed;  // as it came
  const Observation& now;     // carried forward to the present, with velocities
  const OwnBody& own;
  const BodyState& self;
  Destination destination;

  /// From the robot to the destination, in m.
  [[nodiscard]] Vec2 line_of_sight() const { return destination.position - self.position; }

  /// How far the robot has left to go, in m.
  [[nodiscard]] double gap() const { return length(line_of_sight()) - destination.contact; }

  /// Calls `visit(id, state, grown_radius)` for each body to avoid that comes within `range` metres
  /// of the robot's hull. The ball and the target are not avoided.
  template <class Visit>
  void for_each_obstacle(double range, Visit visit) const {
    const double own_radius = now.world.bodies[own.id].radius;
    now.neighbours.for_each_near(self.position, range + own_radius, [&](BodyId id) {
      if (id == own.id || id == destination.body || id == now.world.ball) return;
      visit(id, now.body(id), now.world.bodies[id].radius + own_radius);
    });
  }
};

/// An agent that takes one robot to its goal or target. The robot stands still while it, or its
/// destination, is not to be seen.
class SoloPlanner : public Agent {
 public:
  /// Throws `InputError` if the robot has nowhere to go.
  SoloPlanner(const Briefing& briefing, std::string_view name);

  void decide(const Observation& seen, std::span<Command> commands) final;

 protected:
  /// Called before `steer` at the start, after a pause, and whenever the task has changed.
  virtual void start(const Situation& situation) = 0;

  [[nodiscard]] virtual Command steer(const Situation& situation) = 0;

 private:
  Estimator estimator_;
  std::optional<Task> started_;
};

/// Where a label goes, so that the body that it is about does not hide it.
inline constexpr Vec2 label_offset{0.0, 0.3};  // m

/// The colours that the planners draw in.
namespace ink {
inline constexpr Colour plan{.red = 90, .green = 200, .blue = 255};
inline constexpr Colour guide{.alpha = 90};
inline constexpr Colour clear{.red = 120, .green = 230, .blue = 140, .alpha = 70};
inline constexpr Colour danger{.red = 255, .green = 90, .blue = 70, .alpha = 110};
inline constexpr Colour choice{.red = 255, .green = 210, .blue = 60};
}  // namespace ink

}  // namespace omnipitch
