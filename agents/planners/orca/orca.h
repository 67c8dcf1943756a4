#pragma once

#include "omnipitch/core/model/catalog.h"

namespace omnipitch {

/// Optimal reciprocal collision avoidance, by van den Berg, Guy, Lin and Manocha.
[[nodiscard]] AgentType orca_planner();

}  // namespace omnipitch
