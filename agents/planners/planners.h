#pragma once

#include "omnipitch/core/model/catalog.h"

namespace omnipitch {

/// The built-in planners, in the order of `omnipitch list`. Each steers one robot.
[[nodiscard]] std::vector<AgentType> builtin_planners();

}  // namespace omnipitch
