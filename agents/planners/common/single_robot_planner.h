#pragma once

#include <string_view>

#include "omnipitch/agents/estimation/estimator.h"
#include "omnipitch/agents/planners/common/course_controller.h"
#include "omnipitch/core/model/agent.h"

namespace omnipitch {

/// A goal or a target, as it is now.
struct Destination {
  Vec2 position;               // m
  Vec2 velocity;               // m/s
  std::optional<BodyId> body;  // none for a goal
  double contact = 0.0;        // m between the centres when the robot touches it; 0 for a goal
};

/// The input to a single robot's planner in one tick.
struct PlannerInput {
  const Observation& sensed;  // raw; under a camera it is noisy and late
  const Observation& now;     // carried forward to the present, with velocities
  const OwnBody& own;
  const BodyState& self;
  Destination destination;

  /// From the robot to the destination, in m.
  [[nodiscard]] Vec2 line_of_sight() const { return destination.position - self.position; }

  /// How far the robot has left to go, in m.
  [[nodiscard]] double gap() const { return length(line_of_sight()) - destination.contact; }

  /// The robot stops at this gap, in m, rather than chase the camera's noise.
  [[nodiscard]] double stop_distance() const {
    return std::min(own.task.goal_tolerance, arrival_distance) / 5;
  }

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

/// The base of a planner that takes one robot to its goal or target. It runs the estimator, stops
/// the robot while the robot or its destination is not seen, and turns it to the goal's heading.
class SingleRobotPlanner : public Agent {
 public:
  /// Throws `InputError` if the robot has nowhere to go.
  SingleRobotPlanner(const Briefing& briefing, std::string_view name);

  void decide(const Observation& seen, std::span<Command> commands) final;
  void persist(Archive& archive) final;

 protected:
  /// Called before `steer` at the start, after a pause, and whenever the task has changed.
  virtual void start(const PlannerInput& /*input*/) {}

  /// The command for this tick.
  [[nodiscard]] virtual Command steer(const PlannerInput& input) = 0;

  /// Saves or loads what the planner itself remembers. Without it, its runs cannot be saved.
  virtual void persist_plan(Archive& archive);

  /// Null unless the robot sees by lidar alone.
  [[nodiscard]] const ScanMap* scan_map() const { return estimator_.scan_map(); }

 private:
  [[nodiscard]] Command adjust_heading(const PlannerInput& input, Command command);
  [[nodiscard]] bool should_turn_at_goal(const PlannerInput& input) const;

  Estimator estimator_;
  CourseController turn_controller_;
  double half_view_;  // rad to each side of forward in which the robot sees
  bool turns_at_goal_ = false;
  std::optional<Task> started_;
};

/// Where a label goes, so that the body that it is about does not hide it.
inline constexpr Vec2 label_offset{0.0, 0.3};  // m

/// The colours that the planners draw in.
namespace planner_colours {
inline constexpr Colour plan{.red = 90, .green = 200, .blue = 255};
inline constexpr Colour guide{.alpha = 90};
inline constexpr Colour clear{.red = 120, .green = 230, .blue = 140, .alpha = 70};
inline constexpr Colour danger{.red = 255, .green = 90, .blue = 70, .alpha = 110};
inline constexpr Colour choice{.red = 255, .green = 210, .blue = 60};
}  // namespace planner_colours

}  // namespace omnipitch
