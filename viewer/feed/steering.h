#pragma once

#include "omnipitch/net/protocol/messages.h"

namespace omnipitch::viewer {

/// What a person asks of the body that they drive.
struct Intent {
  Vec2 push;                 // in the field's frame; a length of 1 is full speed
  std::optional<Vec2> lure;  // m, a place to go to and stop at, while there is no push
  double turn = 0.0;         // from -1 to 1, counter-clockwise
  bool kick = false;
  bool chip = false;
  bool dribble = false;
};

/// The command that serves the intent. An obstacle's limits are among its seat's `params`.
[[nodiscard]] Command steer(const Intent& intent, const World& world, const Params& params,
                            BodyId id, const BodyState& state);

}  // namespace omnipitch::viewer
