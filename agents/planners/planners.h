#pragma once

#include "omnipitch/core/catalog.h"

namespace omnipitch {

/// Each steers one robot.
[[nodiscard]] std::vector<AgentType> builtin_planners();

}  // namespace omnipitch
