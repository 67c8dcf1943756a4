#pragma once

#include "omnipitch/core/model/catalog.h"

namespace omnipitch {

/// Each steers one robot.
[[nodiscard]] std::vector<AgentType> builtin_planners();

}  // namespace omnipitch
