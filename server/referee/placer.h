#pragma once

#include "omnipitch/core/model/field.h"
#include "omnipitch/server/referee/model/restart_positions.h"

namespace omnipitch {

/// Makes the referee's placements: it moves the ball and robots, and removes and returns robots.
/// They are requests. A real floor may carry them out late or never, and the match still ends.
class Placer {
 public:
  /// Each request is made in `scene`, which is every `RuleInput::now`, and added to `placements`.
  Placer(Scene& scene, std::vector<Placement>& placements)
      : scene_(scene), placements_(placements) {}

  /// Puts the ball at rest on `spot`. A robot that stands there is moved to a correct position.
  void put_ball(const RuleInput& input, Vec2 spot, const RestartPositions& positions);

  /// Moves each robot that is out of position to the nearest free place that is not.
  void arrange(const RuleInput& input, const RestartPositions& positions);

  /// Takes off the team's robots that are farthest from the ball, until it has no more than it
  /// is allowed. The keeper stays.
  void remove_surplus_robots(const RuleInput& input, Team team);

  /// Puts robots that it took off back at the halfway line, as far as they are allowed again.
  void return_robots(const RuleInput& input);

 private:
  void move(const RuleInput& input, BodyId robot, const RestartPositions& positions);
  void place(BodyId id, const BodyState& state);

  Scene& scene_;
  std::vector<Placement>& placements_;
  std::vector<BodyId> removed_;
};

}  // namespace omnipitch
