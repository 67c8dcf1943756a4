#pragma once

#include <optional>

#include "omnipitch/core/model/snapshot.h"
#include "omnipitch/physics/island.h"

namespace omnipitch {

/// The ball between two things, its jaws, that leave it no room by the end of the tick.
///
/// Each of Box2D's iterations passes only 2% of a robot's momentum through a ball that is 50 times
/// lighter. But a ball that is wedged moves with its jaws, whatever it weighs. So it can be made as
/// heavy as they are, and then takes no more iterations than they do.
struct Pinch {
  bool is_wedged = false;  // the jaws are closed on it already, and it is slow between them
  Vec2 velocity;           // m/s, the mean of the jaws'
  double mass = 0.0;       // kg, of the heaviest robot among them, or else of the ball
};

/// `start` is the ball as it sets out. `after` has each body where it would be if it met nothing.
[[nodiscard]] std::optional<Pinch> find_pinch(const World& world, const Island& island,
                                              const Ball& start, const Scene& before,
                                              const Scene& after);

/// Whether things with these unit normals press on the ball from opposite sides.
[[nodiscard]] constexpr bool are_opposed(Vec2 one, Vec2 other) { return dot(one, other) < -0.1; }

}  // namespace omnipitch
