#pragma once

#include "omnipitch/core/model/catalog.h"

namespace omnipitch {

/// The default planner: a `Navigator` that follows the robot's task.
[[nodiscard]] AgentType auto_planner();

}  // namespace omnipitch
