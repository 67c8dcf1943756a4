#pragma once

#include "omnipitch/core/model/catalog.h"

namespace omnipitch {

/// The desired path line method of Williams and Wu, "Dynamic Obstacle Avoidance for an
/// Omnidirectional Mobile Robot": a fixed-time motion along the line to the goal, and reactive
/// avoidance across it.
[[nodiscard]] AgentType dpl_planner();

}  // namespace omnipitch
