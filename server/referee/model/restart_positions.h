#pragma once

#include "omnipitch/server/referee/model/rule_input.h"

namespace omnipitch {

/// Where the robots may stand for one restart.
class RestartPositions {
 public:
  /// For `team`'s `play` with the ball at `spot`. `Play::Running` stands for a force start.
  RestartPositions(const RuleInput& input, Play play, Team team, Vec2 spot);

  /// How far out of position the robot would be at `point`, in m; negative with room to spare.
  [[nodiscard]] double shortfall(BodyId robot, Vec2 point) const;

  /// Whether the robot is on the field, and more than `tolerance` metres out of position.
  [[nodiscard]] bool is_wrong(BodyId robot, double tolerance = readiness_tolerance) const;

  [[nodiscard]] bool all_correct() const;

  /// Whether this is the robot that must stand on its goal line.
  [[nodiscard]] bool faces_penalty(BodyId robot) const;

 private:
  /// Less than any rule's tolerance, so that no restart opens with a foul.
  static constexpr double readiness_tolerance = 0.01;  // m

  [[nodiscard]] double at_kickoff(BodyId robot, Vec2 point) const;
  [[nodiscard]] double at_penalty(BodyId robot, Vec2 point) const;
  [[nodiscard]] double at_placement(BodyId robot, Vec2 point) const;
  [[nodiscard]] double at_free_kick(BodyId robot, Vec2 point) const;

  const RuleInput& input_;
  Play play_;
  Team team_;
  Vec2 spot_;
  std::optional<BodyId> taker_;  // the team's nearest robot
};

}  // namespace omnipitch
