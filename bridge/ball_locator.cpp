#include "omnipitch/bridge/ball_locator.h"

#include <algorithm>

#include "omnipitch/bridge/sensor_fusion.h"

namespace omnipitch::bridge {
namespace {

constexpr double resting_ball = 0.04;        // m/s; less is the tracker's noise
constexpr double shaded_ball_horizon = 5.0;  // s for which a ball that a robot hides is carried on
constexpr double shadow_reach = 0.08;        // m from its hull

Vec2 without_noise(Vec2 velocity) { return length(velocity) < resting_ball ? Vec2{} : velocity; }

/// A ball that is `reach` metres ahead of the robot's centre, and moves with it.
BodyState ball_ahead_of(const BodyState& robot, double reach) {
  const Vec2 offset = direction(robot.heading) * reach;
  return {.position = robot.position + offset,
          .velocity = robot.velocity + left_of(offset) * robot.omega};
}

}  // namespace

void BallLocator::locate(Scene& scene, const RobotBinding* holder, double now) {
  if (!world_.ball) return;
  BodyState& ball = scene.bodies[*world_.ball];
  if (holder != nullptr && holder->model.kicker) {
    // A robot hides a ball that it holds from the camera, but its ball sensor knows, and sooner.
    const double reach = holder->model.kicker->face_distance + world_.ball_spec.radius;
    ball = last_held_ = ball_ahead_of(scene.bodies[holder->id], reach);
    held_at_ = now;
  } else if (track().filter.seen_at() > held_at_ || !is_held(now)) {
    // Until then the pictures are older than the ball sensor's last reading, which is kept.
    const BodyState seen = tracker_.predict(track_index(), now);
    ball = seen.present ? seen : BodyState{.position = ball.position, .present = false};
    ball.velocity = without_noise(ball.velocity);
  }
  scene.ball_motion = {.roll_speed = length(ball.velocity)};
}

void BallLocator::guess_if_hidden(Scene& scene, double now) {
  if (!world_.ball) return;
  const double sensed_at = std::max(track().filter.seen_at(), held_at_);
  if (track().detection || is_held(now) || !std::isfinite(sensed_at)) return hidden_.reset();

  if (!hidden_) {
    const BodyState last = sensed_at == held_at_ ? last_held_ : track().filter.predict(sensed_at);
    const Vec2 velocity = without_noise(last.velocity);
    hidden_ = {.ball = {last.position, velocity, {.roll_speed = length(velocity)}},
               .time = scene.time - (now - sensed_at)};
  }
  hidden_->carry_on(world_, scene);
  const Ball& guess = hidden_->ball;
  const double horizon =
      is_beside_robot(scene, guess.position) ? shaded_ball_horizon : hidden_ball_horizon;
  if (now - bindings_.config.vision.camera.latency - sensed_at > horizon) return;

  scene.bodies[*world_.ball] = {.position = guess.position, .velocity = guess.velocity};
  scene.ball_motion = guess.motion;
  scene.ball_unseen_for = std::max(tracker_.time() - sensed_at, world_.dt());
}

bool BallLocator::is_held(double now) const { return now - held_at_ <= telemetry_timeout; }

bool BallLocator::is_beside_robot(const Scene& scene, Vec2 point) const {
  return std::ranges::any_of(bindings_.robots, [&](const RobotBinding& robot) {
    return scene.bodies[robot.id].present &&
           scene.hull(world_, robot.id).gap_to(point) < shadow_reach;
  });
}

}  // namespace omnipitch::bridge
