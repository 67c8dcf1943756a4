#pragma once

// Public: all that an agent needs to observe, command, draw and play.

#include <string>

#include "omnipitch/core/dynamics/ball.h"
#include "omnipitch/core/error.h"
#include "omnipitch/core/math/random.h"
#include "omnipitch/core/model/agent.h"
#include "omnipitch/core/version.h"
#include "omnipitch/net/address.h"

namespace omnipitch {

/// Where to play, and in which seat. With neither a team nor a body, it is the first free one.
struct ClientOptions {
  Address server;
  Team team = Team::None;
  std::string body;        // the name of a robot, or of an obstacle that has a driver
  std::string token;       // needed where the server has tokens
  double patience = 10.0;  // s to wait for a server that is still starting
};

/// The defaults, changed by OMNIPITCH_ADDRESS, OMNIPITCH_TEAM, OMNIPITCH_ROBOT and OMNIPITCH_TOKEN.
[[nodiscard]] ClientOptions options_from_environment();

/// "blue" or "yellow", in any letter case. Throws `InputError`.
[[nodiscard]] Team parse_team(std::string_view colour);

/// Takes the seat and plays until the server closes. Returns the run's result as JSON.
/// Throws where the server refuses the seat, or vanishes before the run is over.
std::string play(const AgentFactory& make,
                 const ClientOptions& options = options_from_environment());

/// The same for an agent that is built from its `Briefing`, or from nothing.
template <class MyAgent>
std::string play(const ClientOptions& options = options_from_environment()) {
  const auto make = [](const Briefing& briefing) {
    if constexpr (std::is_constructible_v<MyAgent, const Briefing&>) {
      return std::make_unique<MyAgent>(briefing);
    } else {
      return std::make_unique<MyAgent>();
    }
  };
  return play(make, options);
}

}  // namespace omnipitch
