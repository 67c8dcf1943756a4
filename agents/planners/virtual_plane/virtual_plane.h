#pragma once

#include "omnipitch/core/model/catalog.h"

namespace omnipitch {

/// Belkhouche's virtual plane, from "Reactive Path Planning in a Dynamic Environment", with a sonar
/// override: each moving obstacle becomes a still one, which is avoided by heading or by speed.
[[nodiscard]] AgentType virtual_plane_planner();

}  // namespace omnipitch
