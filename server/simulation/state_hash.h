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
    std::uint64_t state = state_;
    BodyId id = 0;
    for (const BodyState& body : scene.bodies) {
      const BodyId own_id = id++;
      if (!body.present && world.bodies[own_id].comes_and_goes) continue;
      state = mix(state, body.position.x, body.position.y, body.velocity.x, body.velocity.y,
                  body.heading, body.omega);
      state += body.present ? 1U : 0U;
    }
    const BallMotion& ball = scene.ball_motion;
    state_ = mix(state, ball.height, ball.climb, ball.roll_speed);
  }

  [[nodiscard]] std::uint64_t value() const { return scramble(state_); }

  void persist(Archive& archive) { archive(state_); }

 private:
  /// One to one in each number, so a single changed bit always changes the hash.
  template <class... Numbers>
  static std::uint64_t mix(std::uint64_t state, Numbers... numbers) {
    constexpr std::uint64_t odd = 0x9e3779b97f4a7c15U;
    ((state = (std::rotl(state, 23) ^ std::bit_cast<std::uint64_t>(numbers)) * odd), ...);
    return state;
  }

  std::uint64_t state_ = 0;
};

}  // namespace omnipitch
