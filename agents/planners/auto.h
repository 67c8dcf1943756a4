#pragma once

#include "omnipitch/agents/navigation/common/navigator_config.h"
#include "omnipitch/core/model/agent.h"

namespace omnipitch {

/// The navigator's defaults, changed by those of `params` that the planner `auto` knows.
[[nodiscard]] NavigatorConfig auto_config(const Params& params);

}  // namespace omnipitch
