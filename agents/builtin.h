#pragma once

#include "omnipitch/core/model/catalog.h"

namespace omnipitch {

/// Every planner and team strategy that ships with omnipitch.
[[nodiscard]] const Catalog& builtin_agents();

}  // namespace omnipitch
