#include "omnipitch/core/sensors/hidden_ball.h"

#include <algorithm>

#include "omnipitch/core/dynamics/ball.h"

namespace omnipitch {
namespace {

constexpr double catching_reach = 0.02;  // m beyond a front within which the ball counts as at it
constexpr double rolling_step = 0.02;    // m between two looks for a hull
constexpr double most_rolling_steps = 50;
constexpr double visibility_slack = 0.15;  // for the guess's own error, at the edge of a shadow
constexpr double longest_in_view = 0.07;   // s; more than a few chance losses in a row
constexpr double search_radius = 0.6;      // m around a wrong guess

const Kicker* kicker_of(const World& world, BodyId id) {
  if (world.bodies[id].kind != BodyKind::Robot) return nullptr;
  const std::optional<Kicker>& kicker = world.spec_of(id).kicker;
  return kicker ? &*kicker : nullptr;
}

bool is_at_front(const World& world, const Scene& scene, BodyId id, Vec2 ball) {
  const Kicker* kicker = kicker_of(world, id);
  if (kicker == nullptr) return false;
  const BodyState& robot = scene.bodies[id];
  const Vec2 offset = to_frame(ball - robot.position, direction(robot.heading));
  return offset.x > 0.0 &&
         offset.x < kicker->face_distance + world.ball_spec.radius + catching_reach &&
         std::abs(offset.y) < kicker->width / 2 + catching_reach;
}

/// Lets the bodies that the guess touches catch it or push it out.
void meet_bodies(const World& world, const Scene& scene, HiddenBall& guess) {
  Ball& ball = guess.ball;
  for (BodyId id = 0; id < world.body_count(); ++id) {
    const BodyState& body = scene.bodies[id];
    if (id == world.ball || !body.present || ball.motion.height > world.bodies[id].height) continue;
    const double reach = world.bodies[id].radius + world.ball_spec.radius;
    if (distance(ball.position, body.position) > reach + catching_reach) continue;
    if (is_at_front(world, scene, id, ball.position)) return guess.give_to(world, scene, id);

    const double depth = world.ball_spec.radius - scene.hull(world, id).gap_to(ball.position);
    if (depth <= 0.0) continue;
    const Vec2 outwards = unit(ball.position - body.position);
    const double closing = std::max(-dot(ball.velocity, outwards), 0.0);
    ball.position += outwards * depth;
    ball = deflected(ball, ball.velocity + outwards * (closing * (1 + world.ball_spec.restitution)),
                     world.ball_spec);
    guess.is_diverted = true;
  }
}

}  // namespace

Ball ball_at_front(const World& world, BodyId robot, const BodyState& state, double aside) {
  const Kicker& kicker = *kicker_of(world, robot);
  const Vec2 offset = from_frame({kicker.face_distance + world.ball_spec.radius,
                                  std::clamp(aside, -kicker.width / 2, kicker.width / 2)},
                                 direction(state.heading));
  const Vec2 velocity = state.velocity + left_of(offset) * state.omega;
  return {.position = state.position + offset,
          .velocity = velocity,
          .motion = {.roll_speed = length(velocity)}};
}

void HiddenBall::carry_on(const World& world, const Scene& scene) {
  const double seconds = std::max(scene.time - time, 0.0);
  time = scene.time;
  if (holder && !scene.bodies[*holder].present) holder.reset();

  const int steps = static_cast<int>(
      std::min(1 + length(ball.velocity) * seconds / rolling_step, most_rolling_steps));
  for (int step = 0; step < steps && !holder; ++step) {
    ball = advance(ball, world.ball_spec, seconds / steps);
    meet_bodies(world, scene, *this);
  }
  if (holder) ball = ball_at_front(world, *holder, scene.bodies[*holder], aside);

  const auto [low, high] = world.bounds();
  const Vec2 inside{std::clamp(ball.position.x, low.x, high.x),
                    std::clamp(ball.position.y, low.y, high.y)};
  if (inside != ball.position) ball = {.position = inside};
}

void HiddenBall::keep_out_of_view(const World& world, const Scene& scene,
                                  std::span<const OverheadCamera> cameras) {
  const double least_visibility = world.camera.value_or(CameraSpec{}).least_ball_visibility;
  const auto is_hidden = [&](const Ball& guess) {
    return nearest_camera(cameras, guess.position).visible_share(world, scene, guess) <
           least_visibility + visibility_slack;
  };
  if (is_hidden(ball)) covered_at = time;
  if (time - covered_at <= longest_in_view) return;

  const Vec2 wrong = ball.position;
  double least_gap = search_radius;
  const auto consider = [&](const Ball& guess, std::optional<BodyId> held_by, double weight) {
    const double gap = weight * distance(guess.position, wrong);
    if (gap >= least_gap || !is_hidden(guess)) return;
    least_gap = gap;
    *this = {.ball = guess, .time = time, .holder = held_by, .is_diverted = true};
  };
  for (BodyId id = 0; id < world.body_count(); ++id) {
    const BodyState& body = scene.bodies[id];
    if (id == world.ball || !body.present) continue;
    // Robots go for the ball with their fronts, so a front is the likelier of two places.
    if (kicker_of(world, id) != nullptr) consider(ball_at_front(world, id, body, 0.0), id, 0.5);
    const Vec2 away = unit(body.position - nearest_camera(cameras, body.position).position);
    const double reach = world.bodies[id].radius + world.ball_spec.radius;
    consider({.position = body.position + away * reach}, std::nullopt, 1.0);
  }
}

void HiddenBall::give_to(const World& world, const Scene& scene, BodyId robot) {
  const BodyState& state = scene.bodies[robot];
  if (holder == robot || !state.present || kicker_of(world, robot) == nullptr) return;
  holder = robot;
  aside = is_at_front(world, scene, robot, ball.position)
              ? cross(direction(state.heading), ball.position - state.position)
              : 0.0;
  ball = ball_at_front(world, robot, state, aside);
  covered_at = time;
  is_diverted = true;
}

}  // namespace omnipitch
