#pragma once

#include "omnipitch/core/model/observation.h"

namespace omnipitch {

/// Moves the scene's ball to the front of a robot that has a kicker, `aside` metres to the left.
void put_ball_at_front(const World& world, BodyId robot, double aside, Scene& scene);

/// Does that for an own robot whose ball sensor detects the ball. The sensor is prompt, so it knows
/// of a catch before the camera does.
void feel_ball(const World& world, std::span<const OwnBody> own, Scene& scene);

}  // namespace omnipitch
