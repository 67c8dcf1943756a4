#include "omnipitch/agents/planners/planners.h"

#include "omnipitch/agents/planners/wander.h"

namespace omnipitch {

std::vector<AgentType> builtin_planners() {
  return {
      wander_planner(),
  };
}

}  // namespace omnipitch
