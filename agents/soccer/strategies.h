#pragma once

#include "omnipitch/core/model/catalog.h"

namespace omnipitch {

/// The built-in strategies, in the order of `omnipitch list`. Each plays a whole team.
[[nodiscard]] std::vector<AgentType> builtin_strategies();

}  // namespace omnipitch
