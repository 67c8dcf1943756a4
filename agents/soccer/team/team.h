#pragma once

#include <functional>
#include <span>
#include <vector>

#include "omnipitch/agents/soccer/skills/skills.h"
#include "omnipitch/core/state/persistent_function.h"

namespace omnipitch::soccer {

/// The team's robots that are on the field.
struct Squad {
  Player* keeper = nullptr;  // null while it is off the field
  std::vector<Player*> outfield;
  /// The one to send for the ball: the taker of a set piece, or else the outfield player with the
  /// earliest rendezvous or, if an opponent will be first, the one best placed to challenge it.
  /// It changes only for a clear gain. A keeper is sent only if it is alone. May be null.
  Player* first_to_ball = nullptr;
};

/// Gives each player a skill. It is called once a tick. One that is an object with data needs a
/// `persist(Archive&)`, if its match is to be saved.
using Coach = PersistentFunction<void(const Game&, const Squad&)>;

/// A whole team, for either colour and any sensing. Each match gets a fresh copy of `coach`.
[[nodiscard]] AgentFactory team_coached_by(Coach coach);

}  // namespace omnipitch::soccer
