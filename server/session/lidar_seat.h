#pragma once

#include "omnipitch/net/protocol/messages.h"
#include "omnipitch/server/simulation/result.h"

// The client in a seat with `sees = "lidar"` is told of a world that holds only its robot, as
// body 0. These keep the rest of its messages to that.
namespace omnipitch {

[[nodiscard]] bool is_lidar_seat(const World& world, const Seat& seat);

/// Leaves only the client's own seat, with the id that its robot has in its world.
void keep_own_seat(message::Welcome& welcome);

/// Without the other robots, the events, the warnings and the score. Nor does it say that there is
/// no route, which only the map tells.
[[nodiscard]] RunResult own_result(RunResult result, const Seat& seat);

/// Gives the commands the ids of the whole world. Throws `ProtocolError` for any id but 0.
void translate_ids(message::Commands& commands, const Seat& seat);

}  // namespace omnipitch
