#pragma once

#include "omnipitch/core/model/field.h"
#include "omnipitch/server/referee/model/restart_positions.h"

namespace omnipitch {

/// The referee's hands: it fetches the ball, moves robots, and takes them off and puts them back.
/// It only asks. A real floor may do as it is asked late or never, and nothing here depends on it.
class Steward {
 public:
  /// Each request is made in `scene`, which is every `Moment::now`, and added to `placements`.
  Steward(Scene& scene, std::vector<Placement>& placements)
      : scene_(scene), placements_(placements) {}

  /// Puts the ball at rest on `spot`. A robot that stands there is moved to a correct position.
  void put_ball(const Moment& moment, Vec2 spot, const Positions& positions);

  /// Moves each robot that is out of position to the nearest free place that is not.
  void arrange(const Moment& moment, const Positions& positions);

  /// Takes off the team's robots that are farthest from the ball, until it has no more than it
  /// is allowed. The keeper stays.
  void take_off_surplus(const Moment& moment, Team team);

  /// Puts robots that it took off back at the halfway line, as far as they are allowed again.
  void put_back(const Moment& moment);

 private:
  void move(const Moment& moment, BodyId robot, const Positions& positions);
  void place(BodyId id, const BodyState& state);

  Scene& scene_;
  std::vector<Placement>& placements_;
  std::vector<BodyId> bench_;
};

}  // namespace omnipitch
