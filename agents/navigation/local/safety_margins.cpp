#include "omnipitch/agents/navigation/local/safety_margins.h"

namespace omnipitch::navigation {
namespace {

constexpr double resting_sigmas = 1.5;    // of a body's position to keep clear of
constexpr double moving_sigmas = 1.5;     // more for one that moves at 1 m/s or faster
constexpr double stopping_error = 0.006;  // share of a braking distance that may be off
constexpr double bold_share = 0.7;        // of its margins that the boldest robot gives up
constexpr double answer_time = 0.25;      // s that a robot needs to get out of the way
constexpr double edging_speed = 0.4;      // m/s; a faster robot is not one to nudge

// Shares of the horizon for which a body is considered beyond the robot's arrival. A robot that is
// nearly there can arrive first and dodge afterwards.
constexpr double robot_foresight = 0.35;
constexpr double obstacle_foresight = 0.55;
// And in all, for a body that the robot means to come right up to.
constexpr double target_foresight = 0.3;
constexpr double nudging_foresight = 0.15;

/// In m: how much further than it seems to keep from where the body is thought to be.
double position_uncertainty(BodyId id, const PlanningContext& context) {
  const double sigma = context.estimator.uncertainty(id).position;
  if (sigma == 0.0) return 0.0;
  const double speed = std::min(length(context.estimator.now().body(id).velocity), 1.0);
  return sigma * (resting_sigmas * (1 + context.caution) / 2 + moving_sigmas * speed);
}

NavigatorConfig::ComfortBand scaled(const NavigatorConfig::ComfortBand& band, double care) {
  return {band.width * care, band.cost * care};
}

void add_reach_zone(SafetyMargins& margins, const NavigatorConfig::ReachZone& reach, double speed,
                    double fastest, double care) {
  margins.reach = care * (reach.least + reach.by_speed * speed + reach.by_fastest * fastest);
  margins.reach_cost_rate = care * reach.cost_rate;
  margins.reach_lag = reach.lag;
}

}  // namespace

double tolerance_of(const PlanningContext& context) {
  const Vec2 velocity = context.estimator.now().body(context.robot).velocity;
  const double stopping_distance = dot(velocity, velocity) / (2 * context.mobility.braking);
  return context.config.contact_tolerance + stopping_error * stopping_distance +
         position_uncertainty(context.robot, context);
}

SafetyMargins margins_for(BodyId id, double speed, double fastest, const PlanningContext& context) {
  const Observation& now = context.estimator.now();
  const NavigatorConfig& config = context.config;
  const Body& body = now.world.bodies[id];
  const double hulls = now.world.bodies[context.robot].radius + body.radius;
  if (id == context.request.target) {
    return {.contact = hulls + config.contact_tolerance,
            .band = {.width = config.still_band.width, .cost = 0.0},
            .considered = target_foresight};
  }

  SafetyMargins margins{.contact = hulls + tolerance_of(context) +
                                   position_uncertainty(id, context) + config.padding.of(body.kind),
                        .band = scaled(config.still_band, context.caution)};
  const Vec2 position = now.body(id).position;
  const double arrival =
      context.path.length_left() / (context.mobility.speed * context.mobility.horizon);
  if (body.kind == BodyKind::Robot) {
    margins.boldness = std::clamp(context.request.boldness, 0.0, 1.0);
    const double care = context.caution * (1.0 - bold_share * margins.boldness);
    const Vec2 towards = unit(position - now.body(context.robot).position);
    margins.band = scaled(config.robot_band, care);
    add_reach_zone(margins, config.robot_reach, speed, fastest, care);
    margins.reach_shift = left_of(towards) * (config.reach_shift * margins.reach);
    margins.considered =
        context.nudging && speed < edging_speed ? nudging_foresight : robot_foresight + arrival;
    margins.trusted = true;
    return margins;
  }

  const bool moves = speed > creeping_speed + context.estimator.uncertainty(id).velocity;
  const bool awaited = context.awaited && distance(*context.awaited, position) < body.radius;
  if (body.kind == BodyKind::Obstacle && (moves || awaited)) {
    const double care = awaited ? 1.0 : context.caution;
    margins.band = scaled(config.moving_band, care);
    // Behind a camera a turn is seen late, and the obstacle gets further before the robot answers.
    const double delay = now.world.camera ? std::min(now.world.camera->delay, answer_time) : 0.0;
    add_reach_zone(margins, config.obstacle_reach, speed, fastest,
                   care * (1 + delay / answer_time));
    margins.considered = obstacle_foresight + arrival;
  }
  return margins;
}

}  // namespace omnipitch::navigation
