#pragma once

#include "omnipitch/core/model/neighbours.h"

namespace omnipitch {

/// What `sonar` on the robot's hull reads, in m: the nearest echo within its beam from a wall,
/// robot or obstacle, or else its range. The ball is too low to echo.
[[nodiscard]] double read_sonar(const World& world, const Scene& scene,
                                const Neighbours& neighbours, BodyId robot, const Sonar& sonar);

}  // namespace omnipitch
