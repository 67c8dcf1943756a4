#pragma once

#include "omnipitch/core/model/neighbours.h"

namespace omnipitch {

/// Fills `ranges` with what each beam of the robot's lidar meets, without noise. That is whatever
/// the robot could collide with: walls of any height, other bodies, and a ball that is not above
/// it.
void cast_scan(const World& world, const Scene& scene, const Neighbours& neighbours, BodyId robot,
               const Lidar& lidar, std::vector<double>& ranges);

}  // namespace omnipitch
