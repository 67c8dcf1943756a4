#pragma once

#include <span>

#include "omnipitch/core/model/snapshot.h"

namespace omnipitch {

/// Box2D lets a body that is crushed against a wall sink in or pop through. This puts it back.
/// `path` holds where the body's centre has been in the tick, without its present position.
/// Walls no higher than `underside` metres do not count.
void keep_out_of_walls(std::span<const Wall> walls, double radius, double underside,
                       std::span<const Vec2> path, BodyState& state);

}  // namespace omnipitch
