// What a client's agent is given, from the messages that the client has received. Each result
// refers to its arguments.
#pragma once

#include "omnipitch/core/model/agent.h"
#include "omnipitch/net/protocol/messages.h"

namespace omnipitch {

/// For a spectator, which has no seat, the team is `Team::None`.
[[nodiscard]] inline Briefing briefing_from(const message::Welcome& welcome) {
  return {.world = welcome.world,
          .team = welcome.seat ? welcome.seats.at(*welcome.seat).team : Team::None,
          .own = welcome.own,
          .params = welcome.params,
          .seed = welcome.seed};
}

/// `neighbours` are of the turn's scene. The agent gets `canvas` only while somebody watches.
[[nodiscard]] inline Observation observation_from(const message::Turn& turn, const World& world,
                                                  const Neighbours& neighbours, Canvas& canvas) {
  return {.world = world,
          .tick = turn.tick,
          .time = turn.time,
          .scene = turn.scene,
          .neighbours = neighbours,
          .own = turn.own,
          .match = turn.match,
          .canvas = turn.draw ? &canvas : nullptr};
}

}  // namespace omnipitch
