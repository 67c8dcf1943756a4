#include "omnipitch/agents/soccer/strategies.h"

#include "omnipitch/agents/soccer/chaser.h"
#include "omnipitch/agents/soccer/standard/standard.h"

namespace omnipitch {
namespace {

class Idle final : public Agent {
 public:
  void decide(const Observation& /*seen*/, std::span<Command> /*commands*/) override {}

  void persist(Archive& /*archive*/) override {}
};

AgentType idle_strategy() {
  return {.name = "idle", .summary = "stands still", .make = [](const Briefing&) {
            return std::make_unique<Idle>();
          }};
}

}  // namespace

std::vector<AgentType> builtin_strategies() {
  return {soccer::standard_strategy(), soccer::classic_strategy(), soccer::chaser_strategy(),
          idle_strategy()};
}

}  // namespace omnipitch
