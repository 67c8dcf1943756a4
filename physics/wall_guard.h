#pragma once

#include <span>

#include "omnipitch/core/model/snapshot.h"

namespace omnipitch {

inline constexpr double allowed_wall_overlap = 0.002;  // m; Box2D itself leaves up to 1.5 mm

/// Box2D lets a body that is crushed against a wall sink in or pop through. This puts it back.
/// `path` holds where the body's centre has been in the tick, without its present position.
/// Walls no higher than `underside` metres do not count.
void keep_out_of_walls(const World& world, double radius, double underside,
                       std::span<const Vec2> path, BodyState& state);

/// The same for a robot of any shape, which began the tick in the state `before`.
void keep_robot_out_of_walls(const World& world, BodyId robot, const BodyState& before,
                             BodyState& state);

}  // namespace omnipitch
