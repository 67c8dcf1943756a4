#pragma once

#include "omnipitch/core/model/catalog.h"

namespace omnipitch {

/// Follows the path of a `VoronoiMap`, planned anew for each frame from the sensor.
[[nodiscard]] AgentType fast_marching_planner();

}  // namespace omnipitch
