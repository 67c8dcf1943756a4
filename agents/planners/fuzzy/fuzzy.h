#pragma once

#include "omnipitch/core/model/catalog.h"

namespace omnipitch {

/// A hierarchical fuzzy navigator on three sonar ranges, with a memory of navigation points that
/// gets it out of local minima.
[[nodiscard]] AgentType fuzzy_planner();

}  // namespace omnipitch
