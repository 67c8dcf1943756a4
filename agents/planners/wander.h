#pragma once

#include "omnipitch/core/model/catalog.h"

namespace omnipitch {

/// A new random velocity each second. It avoids nothing: it is a load for the physics.
[[nodiscard]] AgentType wander_planner();

}  // namespace omnipitch
