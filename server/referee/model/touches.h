#pragma once

#include <vector>

#include "omnipitch/core/model/snapshot.h"

namespace omnipitch {

/// A player's contact with the ball during one tick.
struct Touch {
  BodyId robot = 0;
  Team team = Team::None;
  double kick_speed = 0.0;  // m/s; 0 unless it used its kicker
};

/// The ids of both teams' robots.
[[nodiscard]] std::vector<BodyId> players_of(const World& world);

/// Whether the gap between the robot and the ball is 1 cm or less.
[[nodiscard]] bool is_at_ball(const World& world, const Scene& scene, BodyId robot);

/// Replaces `touches` with those of the snapshot's tick, one for each player, the latest last.
/// Where a Field does not trace the ball, as a real floor cannot, they come from distances.
void find_touches(const World& world, const Snapshot& snapshot, std::vector<Touch>& touches);

}  // namespace omnipitch
