#include "omnipitch/agents/builtin.h"

#include "omnipitch/agents/planners/planners.h"
#include "omnipitch/agents/soccer/strategies.h"

namespace omnipitch {

const Catalog& builtin_agents() {
  static const Catalog catalog{.planners = builtin_planners(), .strategies = builtin_strategies()};
  return catalog;
}

}  // namespace omnipitch
