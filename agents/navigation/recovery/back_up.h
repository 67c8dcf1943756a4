#pragma once

#include "omnipitch/agents/navigation/common/mobility.h"
#include "omnipitch/agents/navigation/mapping/obstacle_map.h"
#include "omnipitch/core/math/random.h"

namespace omnipitch::navigation {

/// Frees a robot that can neither drive on nor turn, with a short move towards more room.
class BackUp {
 public:
  /// Keeps the reference to `map`.
  BackUp(BodyId robot, const ObstacleMap& map, std::uint64_t seed)
      : robot_(robot), map_(map), random_(seed) {}

  /// Call each tick, with whether something has kept the robot from its last command. Returns
  /// whether a move begins.
  bool update(const Observation& now, const Mobility& mobility, bool is_held);

  /// What to do, while a move lasts.
  [[nodiscard]] const std::optional<Command>& command() const { return command_; }

  void persist(Archive& archive) { archive(random_, place_, heading_, since_, command_); }

 private:
  [[nodiscard]] double score(const Observation& now, const Command& move) const;

  BodyId robot_;
  const ObstacleMap& map_;
  Random random_;
  Vec2 place_;            // m, where it has been since `since_`
  double heading_ = 0.0;  // rad, likewise
  double since_ = 0.0;    // s
  std::optional<Command> command_;
};

}  // namespace omnipitch::navigation
