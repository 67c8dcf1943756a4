#pragma once

#include "omnipitch/core/model/agent.h"

namespace omnipitch {

/// Builds an agent that is always blue and attacks +x, whichever team it plays.
///
/// For yellow the field is turned half a turn about the centre spot and the colours change places,
/// in all that the agent is told; its commands and drawings are turned back. Ids, names, left and
/// right stay as they are. For any other seat this is just `make(briefing)`.
[[nodiscard]] std::unique_ptr<Agent> make_attacking_plus_x(const AgentFactory& make,
                                                           const Briefing& briefing);

/// The same things as yellow sees them in that frame. Applying one again turns it back.
[[nodiscard]] World mirrored(World world);
[[nodiscard]] MatchState mirrored(MatchState match);
[[nodiscard]] BodyState mirrored(BodyState state);
[[nodiscard]] Command mirrored(Command command);

}  // namespace omnipitch
