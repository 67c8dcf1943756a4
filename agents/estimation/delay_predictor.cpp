#include "omnipitch/agents/estimation/delay_predictor.h"

#include "omnipitch/core/dynamics/ball.h"

namespace omnipitch {
namespace {

/// The share of `way` that a ball covers before it meets a body, as they will stand in `scene`.
double share_until_blocked(const World& world, const Scene& scene, const Segment& way) {
  const Vec2 along = unit(way.to - way.from);
  const double whole = distance(way.from, way.to);
  double free = whole;
  for (BodyId id = 0; id < world.body_count(); ++id) {
    const Body& body = world.bodies[id];
    if (id == world.ball || !scene.bodies[id].present) continue;
    const Vec2 local = to_frame(scene.bodies[id].position - way.from, along);
    if (local.x <= 0.0 || std::abs(local.y) >= body.radius) continue;
    if (scene.ball_motion.height >= body.height) continue;
    free = std::min(free, local.x - std::sqrt(square(body.radius) - square(local.y)));
  }
  return free < whole ? std::max(free, 0.0) / std::max(whole, 1e-9) : 1.0;
}

}  // namespace

Estimator::DelayPredictor::DelayPredictor(const Briefing& briefing, double delay)
    : delay_(delay), neighbours_(briefing.world, future_) {
  for (const OwnBody& body : briefing.own) commands_.emplace_back(briefing.world, body.id);
}

const Observation& Estimator::DelayPredictor::update(const Observation& now) {
  tick_ = now.tick;
  future_ = now.scene;
  for (BodyState& body : future_.bodies) {
    body.position += body.velocity * delay_;
    body.heading = wrap_angle(body.heading + body.omega * delay_);
  }
  for (std::size_t i = 0; i < commands_.size(); ++i) {
    const BodyId id = now.own[i].id;
    future_.bodies[id] = commands_[i].replay(now.body(id), now.time, now.time + delay_);
  }
  if (now.world.ball) predict_ball(now, *now.world.ball);
  neighbours_.invalidate();

  return observation_.emplace(Observation{.world = now.world,
                                          .tick = now.tick,
                                          .time = now.time,
                                          .scene = future_,
                                          .neighbours = neighbours_,
                                          .own = now.own,
                                          .match = now.match,
                                          .canvas = now.canvas});
}

void Estimator::DelayPredictor::remember(std::span<const Command> commands) {
  for (std::size_t i = 0; i < std::min(commands_.size(), commands.size()); ++i) {
    commands_[i].record(tick_, commands[i]);
  }
}

/// A ball at one of the agent's fronts stays there, and no ball passes through a body.
void Estimator::DelayPredictor::predict_ball(const Observation& now, BodyId id) {
  BodyState& state = future_.bodies[id];
  const Ball ball = now.scene.ball(id);
  for (const OwnBody& own : now.own) {
    if (!own.onboard.ball_sensor) continue;
    const BodyState& before = now.body(own.id);
    const BodyState& after = future_.bodies[own.id];
    const Vec2 offset = rotated(ball.position - before.position, after.heading - before.heading);
    state.position = after.position + offset;
    state.velocity = after.velocity + left_of(offset) * after.omega;
    return;
  }

  const double floor =
      ball.motion.climb == 0.0 ? ball.motion.height : 0.0;  // it may lie on a robot
  const Ball free = advance(ball, now.world.ball_spec, delay_, floor);
  future_.ball_motion = free.motion;
  const double share = share_until_blocked(now.world, future_, {ball.position, free.position});
  state.position = ball.position + (free.position - ball.position) * share;
  state.velocity = free.velocity;
}

}  // namespace omnipitch
