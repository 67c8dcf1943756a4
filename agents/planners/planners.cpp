#include "omnipitch/agents/planners/planners.h"

// Declares `AgentType function()` and calls it, so that a planner needs no header.
#define OMNIPITCH_PLANNER(function) \
  [] {                              \
    extern AgentType function();    \
    return function();              \
  }()

namespace omnipitch {

std::vector<AgentType> builtin_planners() {
  // clang-format off
  return {
      OMNIPITCH_PLANNER(auto_planner),
      OMNIPITCH_PLANNER(dpl_planner),
      OMNIPITCH_PLANNER(pursuit_planner),
      OMNIPITCH_PLANNER(coverage_planner),
      OMNIPITCH_PLANNER(virtual_plane_planner),
      OMNIPITCH_PLANNER(fast_marching_planner),
      OMNIPITCH_PLANNER(fuzzy_planner),
      OMNIPITCH_PLANNER(orca_planner),
      OMNIPITCH_PLANNER(wander_planner),
  };
  // clang-format on
}

}  // namespace omnipitch

#undef OMNIPITCH_PLANNER
