#pragma once

#include "omnipitch/agents/navigation/mapping/obstacle_map.h"

namespace omnipitch::navigation {

/// Where a robot can wait for another to get by.
struct PassingPlace {
  Vec2 spot;
  std::vector<Vec2> lane;  // what it leaves free: from the other robot to where it turns off
};

/// Whether `passer` would fit past `other`, on one side or the other of the unit vector `along`,
/// between the walls and any further robots.
[[nodiscard]] bool has_room_to_pass(const Observation& now, const ObstacleMap& map, BodyId passer,
                                    BodyId other, Vec2 along);

/// The nearest for `robot`, beside a way that leads on. With `may_pass_other` the way there can
/// lead through the other robot, which must then back out first.
[[nodiscard]] std::optional<PassingPlace> find_passing_place(const Observation& now,
                                                             const ObstacleMap& map, BodyId robot,
                                                             BodyId other, bool may_pass_other);

/// Where there is no passing place: somewhere back along the lane, which at least clears a
/// junction.
[[nodiscard]] std::optional<PassingPlace> find_room_behind(const Observation& now,
                                                           const ObstacleMap& map, BodyId robot,
                                                           BodyId other);

}  // namespace omnipitch::navigation
