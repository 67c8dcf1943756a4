#include "omnipitch/agents/navigation/local/safety_margins.h"

namespace omnipitch::navigation {
namespace {

constexpr double resting_sigmas = 1.5;    // of a body's position to keep clear of
constexpr double moving_sigmas = 1.5;     // more for one that moves at 1 m/s or faster
constexpr double stopping_error = 0.006;  // share of a braking distance that may be off
constexpr double bold_share = 0.7;        // of its margins that the boldest robot gives up
constexpr double answer_time = 0.25;      // s that a robot needs to get out of the way
constexpr double edging_speed = 0.4;      // m/s; a faster robot is not one to nudge

// Shares of the horizon for which a body is heeded beyond the robot's arrival. A robot that is
// nearly there can arrive first and dodge afterwards.
constexpr double robot_foresight = 0.35;
constexpr double obstacle_foresight = 0.55;
// And in all, for a body that the robot means to come right up to.
constexpr double target_foresight = 0.3;
constexpr double nudging_foresight = 0.15;

/// In m: how much further than it seems to keep from where the body is thought to be.
double doubt_about(BodyId id, const Outlook& outlook) {
  const double sigma = outlook.estimator.uncertainty(id).position;
  if (sigma == 0.0) return 0.0;
  const double speed = std::min(length(outlook.estimator.now().body(id).velocity), 1.0);
  return sigma * (resting_sigmas * (1 + outlook.caution) / 2 + moving_sigmas * speed);
}

tuning::Margin scaled(const tuning::Margin& margin, double care) {
  return {margin.width * care, margin.cost * care};
}

void add_halo(Berth& berth, const tuning::Halo& halo, double speed, double fastest, double care) {
  berth.halo = care * (halo.least + halo.by_speed * speed + halo.by_fastest * fastest);
  berth.halo_cost_rate = care * halo.cost_rate;
  berth.halo_lag = halo.lag;
}

}  // namespace

double tolerance_of(const Outlook& outlook) {
  const Vec2 velocity = outlook.estimator.now().body(outlook.robot).velocity;
  const double stopping_distance = dot(velocity, velocity) / (2 * outlook.mobility.braking);
  return tuning::tolerance + stopping_error * stopping_distance +
         doubt_about(outlook.robot, outlook);
}

Berth berth_for(BodyId id, double speed, double fastest, const Outlook& outlook) {
  const Observation& now = outlook.estimator.now();
  const Body& body = now.world.bodies[id];
  const double hulls = now.world.bodies[outlook.robot].radius + body.radius;
  if (id == outlook.request.target) {
    return {.contact = hulls + tuning::tolerance,
            .margin = {.width = tuning::still_margin.width, .cost = 0.0},
            .heeded = target_foresight};
  }

  Berth berth{.contact = hulls + tolerance_of(outlook) + doubt_about(id, outlook),
              .margin = scaled(tuning::still_margin, outlook.caution)};
  const Vec2 position = now.body(id).position;
  const double arrival =
      outlook.course.length_left() / (outlook.mobility.speed * outlook.mobility.horizon);
  if (body.kind == BodyKind::Robot) {
    berth.boldness = std::clamp(outlook.request.boldness, 0.0, 1.0);
    const double care = outlook.caution * (1.0 - bold_share * berth.boldness);
    const Vec2 towards = unit(position - now.body(outlook.robot).position);
    berth.margin = scaled(tuning::robot_margin, care);
    add_halo(berth, tuning::robot_halo, speed, fastest, care);
    berth.halo_shift = left_of(towards) * (tuning::halo_shift * berth.halo);
    berth.heeded =
        outlook.nudging && speed < edging_speed ? nudging_foresight : robot_foresight + arrival;
    berth.trusted = true;
    return berth;
  }

  const bool moves = speed > creeping_speed + outlook.estimator.uncertainty(id).velocity;
  const bool awaited = outlook.awaited && distance(*outlook.awaited, position) < body.radius;
  if (body.kind == BodyKind::Obstacle && (moves || awaited)) {
    const double care = awaited ? 1.0 : outlook.caution;
    berth.margin = scaled(tuning::obstacle_margin, care);
    // Behind a camera a turn is seen late, and the obstacle gets further before the robot answers.
    const double delay = now.world.camera ? std::min(now.world.camera->delay, answer_time) : 0.0;
    add_halo(berth, tuning::obstacle_halo, speed, fastest, care * (1 + delay / answer_time));
    berth.heeded = obstacle_foresight + arrival;
  }
  return berth;
}

}  // namespace omnipitch::navigation
