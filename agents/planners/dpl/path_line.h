#pragma once

#include <vector>

#include "omnipitch/agents/planners/common/single_robot_planner.h"
#include "omnipitch/agents/planners/dpl/lateral_avoidance.h"
#include "omnipitch/agents/planners/dpl/low_pass_velocity.h"
#include "omnipitch/agents/planners/dpl/trapezoidal_profile.h"

namespace omnipitch {

/// What a path line may ask of the robot, and what it assumes of the obstacles.
struct LineLimits {
  double speed = 0.0;           // m/s in any direction
  double acceleration = 0.0;    // m/s^2 in any direction, finite
  double obstacle_speed = 0.0;  // m/s at most
  double margin = 0.0;          // m added to each grown obstacle
};

/// The reference that the robot follows on one attempt at its goal.
class PathLine {
 public:
  PathLine(const World& world, const LineLimits& limits);

  /// Starts at rest from the robot's present pose.
  void start(const PlannerInput& input, const TrapezoidalProfile& profile);

  /// Moves the reference on by one tick. Returns the pose for now with the velocity for the end of
  /// the tick, or nothing if the attempt has failed. `filters` has the obstacles' velocities under
  /// a camera, by body, and is otherwise empty.
  [[nodiscard]] std::optional<BodyState> advance(const PlannerInput& input,
                                                 std::span<const LowPassVelocity> filters);

  /// Why the last attempt failed.
  [[nodiscard]] const char* failure() const { return failure_; }

  void draw(Canvas& canvas) const;

  void persist(Archive& archive) {
    archive(widest_radius_, profile_, cruising_, ramping_, origin_, axis_, heading_, started_at_,
            position_, velocity_, passed_, met_lasting_conflict_, first_obstacle_decides_,
            fixed_way_);
  }

 private:
  void allow_for_bodies(const World& world);
  /// Fills `encounters_`. Returns whether the robot has passed all of them.
  bool find_encounters(const PlannerInput& input, std::span<const LowPassVelocity> filters);
  [[nodiscard]] bool threats_stand_still() const;
  [[nodiscard]] double range_for(double radius) const;
  [[nodiscard]] Vec2 to_field(Vec2 point) const { return origin_ + from_frame(point, axis_); }
  std::nullopt_t fail(const char* why);

  const World& world_;
  LineLimits limits_;
  double widest_radius_ = 0.0;  // m, of any grown obstacle

  TrapezoidalProfile profile_;
  SideLimits cruising_;
  SideLimits ramping_;
  Vec2 origin_;
  Vec2 axis_;
  double heading_ = 0.0;     // rad, kept throughout
  double started_at_ = 0.0;  // s

  Vec2 position_;  // m, in the line's frame
  Vec2 velocity_;  // m/s, likewise
  std::vector<Encounter> encounters_;
  std::vector<bool> passed_;  // by body
  const char* failure_ = "";

  // The paper also lets the first obstacle choose the way round all that are in range. A line does
  // so after a conflict between still obstacles, which no waiting would end.
  bool met_lasting_conflict_ = false;
  bool first_obstacle_decides_ = false;
  double fixed_way_ = 0.0;
};

}  // namespace omnipitch
