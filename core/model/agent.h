#pragma once

#include <any>
#include <functional>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <variant>

#include "omnipitch/core/error.h"
#include "omnipitch/core/model/command.h"
#include "omnipitch/core/model/observation.h"

namespace omnipitch {

class Archive;

using ParamValue = std::variant<double, std::string>;

/// A robot's `params` table from the scenario.
using Params = std::map<std::string, ParamValue, std::less<>>;

/// What an agent is told once, before its first observation.
struct Briefing {
  const World& world;  // outlives the agent
  Team team = Team::None;
  std::vector<OwnBody> own;  // with their first tasks, and no readings yet
  Params params;
  std::uint64_t seed = 0;  // this seat's own; the only randomness that a repeatable agent uses
  /// Where the agents in a server's process keep work that they would each do on the same frames.
  /// It outlives them. Null for any other agent, and it must change no agent's decisions.
  std::any* common_work = nullptr;
};

/// A planner or a team. The same object runs in the server's process or behind a socket.
class Agent {
 public:
  virtual ~Agent() = default;

  /// Fills `commands[i]` for `seen.own[i]`. Each starts as the command to stop.
  virtual void decide(const Observation& seen, std::span<Command> commands) = 0;

  /// Saves or loads, between two ticks, all that the agent remembers: see `Archive`. An agent that
  /// does not override this plays as any other, but a run that holds it cannot be saved.
  virtual void persist(Archive& /*archive*/) {
    throw InputError("it does not override `Agent::persist`");
  }
};

/// Called at the start and after each reset. Throws `InputError` for a task that it cannot take.
using AgentFactory = std::function<std::unique_ptr<Agent>(const Briefing&)>;

}  // namespace omnipitch
