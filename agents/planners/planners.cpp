#include "omnipitch/agents/planners/planners.h"

#include "omnipitch/agents/planners/auto.h"
#include "omnipitch/agents/planners/dpl/dpl.h"
#include "omnipitch/agents/planners/fast_marching/fast_marching.h"
#include "omnipitch/agents/planners/fuzzy/fuzzy.h"
#include "omnipitch/agents/planners/orca/orca.h"
#include "omnipitch/agents/planners/pursuit/pursuit.h"
#include "omnipitch/agents/planners/virtual_plane/virtual_plane.h"
#include "omnipitch/agents/planners/wander.h"

namespace omnipitch {

std::vector<AgentType> builtin_planners() {
  return {
      auto_planner(),     dpl_planner(),           pursuit_planner(),
      coverage_planner(), virtual_plane_planner(), fast_marching_planner(),
      fuzzy_planner(),    orca_planner(),          wander_planner(),
  };
}

}  // namespace omnipitch
