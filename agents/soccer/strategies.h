#pragma once

#include "omnipitch/core/model/catalog.h"

namespace omnipitch {

/// Each plays a whole team.
[[nodiscard]] std::vector<AgentType> builtin_strategies();

}  // namespace omnipitch
