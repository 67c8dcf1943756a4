#pragma once

#include "omnipitch/net/protocol/messages.h"

namespace omnipitch::viewer {

/// What the keys, the mouse and game controllers ask of the driven body.
struct DriveInput {
  Vec2 move;                   // in the field's frame; a length of 1 is full speed
  std::optional<Vec2> target;  // m, a place to go to and stop at, while `move` is zero
  double turn = 0.0;           // from -1 to 1, counter-clockwise
  bool kick = false;
  bool chip = false;
  bool dribble = false;
};

/// The command that carries out the input. An obstacle's limits are among its seat's `params`.
[[nodiscard]] Command steer(const DriveInput& drive, const World& world, const Params& params,
                            BodyId id, const BodyState& state);

}  // namespace omnipitch::viewer
