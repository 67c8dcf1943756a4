#pragma once

#include <cstdint>
#include <vector>

#include "omnipitch/core/model/world.h"

namespace omnipitch {

struct BodyState {
  Vec2 position;         // m
  Vec2 velocity;         // m/s, in the field's frame
  double heading = 0.0;  // rad within [-pi, pi]
  double omega = 0.0;    // rad/s
  bool present = true;   // false: off the field or not seen, and the rest means nothing
};

/// Every body at one instant, as it is or as it was sensed.
struct Scene {
  double time = 0.0;  // s
  std::vector<BodyState> bodies;
  BallMotion ball_motion;
  /// Seconds since the ball was last sensed. Above 0 it is hidden, and its state is a guess.
  double ball_unseen_for = 0.0;

  [[nodiscard]] Hull hull(const World& world, BodyId id) const {
    return world.hull_of(id, bodies[id].position, bodies[id].heading);
  }

  [[nodiscard]] Ball ball(BodyId id) const {
    return {
        .position = bodies[id].position, .velocity = bodies[id].velocity, .motion = ball_motion};
  }
};

enum class ContactKind : std::uint8_t {
  Bodies,  // `other` is a body with a higher id
  Wall,    // `other` is an index in `World::walls`
  Kick,    // `body` kicked the ball `other`
  Hold,    // `body` dribbled the ball `other`
};

/// Two things that touched at some time during a tick.
struct Contact {
  ContactKind kind = ContactKind::Bodies;
  BodyId body = 0;
  std::uint32_t other = 0;
  double closing_speed = 0.0;  // m/s along the normal as they met; for a kick, the ball's speed
};

/// The truth after a tick. Referees, logs and spectators get it; agents do not.
struct Snapshot {
  std::uint64_t tick = 0;
  Scene scene;
  std::vector<Contact> contacts;
  std::vector<Vec2> ball_path;  // its centre over the tick: the start, each rebound, the end
};

}  // namespace omnipitch
