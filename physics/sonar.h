#pragma once

#include "omnipitch/core/neighbours.h"

namespace omnipitch {

/// Sets one range for each of the robot's sonars: the nearest echo from a wall, robot or obstacle.
/// The ball is too low to echo.
void read_sonars(const World& world, const Scene& scene, const Neighbours& neighbours, BodyId robot,
                 std::vector<double>& ranges);

}  // namespace omnipitch
