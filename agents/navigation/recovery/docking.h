#pragma once

#include "omnipitch/agents/navigation/common/mobility.h"
#include "omnipitch/agents/navigation/mapping/obstacle_map.h"

namespace omnipitch::navigation {

/// Takes a robot that is not round to a goal where it has no room to turn. It goes to an entry that
/// has room, turns there to a heading that fits, and drives straight in, forwards or backwards.
class Docking {
 public:
  /// Keeps the reference to `map`.
  Docking(BodyId robot, const ObstacleMap& map) : robot_(robot), map_(map) {}

  /// Call when the robot has got stuck. Returns whether that is at its goal, and there is a way in.
  bool begin(const Observation& now, const MoveRequest& request);

  /// Call each tick. Returns the entry, while the robot is on its way there.
  [[nodiscard]] std::optional<Vec2> entry(const BodyState& robot, const MoveRequest& request);

  /// What to do from the entry on.
  [[nodiscard]] std::optional<Command> command(const BodyState& robot,
                                               const Mobility& mobility) const;

  void persist(Archive& archive) { archive(approach_, has_entered_); }

 private:
  struct Approach {
    Vec2 goal;
    Vec2 entry;
    double heading;  // rad
    double gap;      // m, the least on the way in
  };

  [[nodiscard]] std::optional<Approach> find_approach(const World& world, Vec2 goal, double heading,
                                                      double sense) const;

  BodyId robot_;
  const ObstacleMap& map_;
  std::optional<Approach> approach_;
  bool has_entered_ = false;
};

}  // namespace omnipitch::navigation
