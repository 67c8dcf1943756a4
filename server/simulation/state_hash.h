#pragma once

#include <bit>
#include <cstdint>

#include "omnipitch/core/math/random.h"
#include "omnipitch/core/model/snapshot.h"
#include "omnipitch/core/state/archive.h"

namespace omnipitch {

/// Hashes every bit of every scene that it is given, but for obstacles that do not exist then.
/// It is not cryptographic.
class StateHash {
 public:
  void add(const World& world, const Scene& scene) {
    for (BodyId id = 0; id < scene.bodies.size(); ++id) {
      const BodyState& body = scene.bodies[id];
      if (!body.present && world.bodies[id].comes_and_goes) continue;
      for (const double number : {body.position.x, body.position.y, body.velocity.x,
                                  body.velocity.y, body.heading, body.omega}) {
        add(number);
      }
      state_ += body.present ? 1U : 0U;
    }
    add(scene.ball_motion.height);
    add(scene.ball_motion.climb);
    add(scene.ball_motion.roll_speed);
  }

  [[nodiscard]] std::uint64_t value() const { return scramble(state_); }

  void persist(Archive& archive) { archive(state_); }

 private:
  /// One to one in each number, so a single changed bit always changes the hash.
  void add(double number) {
    state_ = (std::rotl(state_, 23) ^ std::bit_cast<std::uint64_t>(number)) * 0x9e3779b97f4a7c15U;
  }

  std::uint64_t state_ = 0;
};

}  // namespace omnipitch
