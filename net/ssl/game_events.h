#pragma once

#include <referee.pb.h>

#include "omnipitch/core/model/match.h"

namespace omnipitch::ssl {

/// Everything but the time. False for a type that the league's protocol does not have.
[[nodiscard]] bool describe_event(const Event& event, const World& world, pb::GameEvent& out);

/// Nothing for a type that our referee does not have. The time is left at 0.
[[nodiscard]] std::optional<Event> read_event(pb::GameEvent given, const World& world);

}  // namespace omnipitch::ssl
