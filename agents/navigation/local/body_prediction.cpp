#include "omnipitch/agents/navigation/local/body_prediction.h"

#include "omnipitch/agents/navigation/local/risk_accumulator.h"

namespace omnipitch::navigation {
namespace {

constexpr double fade_out = 0.2;  // share of the horizon over which a body ceases to be considered

/// A touch costs `gentle + by_speed * speed^2` times the usual.
struct Severity {
  double gentle;
  double by_speed;  // s^2/m^2
};
constexpr Severity timid{.gentle = 0.7, .by_speed = 0.05};
constexpr Severity bold{.gentle = 0.02, .by_speed = 0.6};

void advance(BodyPrediction::Motion& body, double dt) {
  if (body.turn_rate == 0.0) {
    body.position += body.velocity * dt;
    return;
  }
  const Vec2 half_turn = unit({1.0, body.turn_rate * dt / 2});
  const Vec2 midway = from_frame(body.velocity, half_turn);
  body.position += midway * dt;
  body.velocity = from_frame(midway, half_turn);
}

}  // namespace

bool BodyPrediction::predict(Motion body, const SafetyMargins& margins, Vec2 robot_velocity,
                             const PlanningContext& context) {
  const Mobility& mobility = context.mobility;
  const NavigatorConfig& config = context.config;
  contact_ = narrow(margins.contact);
  per_margin_ = narrow(1 / margins.band.width);
  overlap_ = narrow(std::max(0.0, margins.contact - length(body.position)));
  severity_ = narrow(timid.gentle + (bold.gentle - timid.gentle) * margins.boldness);
  steps_[0] = {.x = narrow(body.position.x), .y = narrow(body.position.y)};
  first_ = rollout_steps + 1;
  last_ = 0;

  const double by_speed = timid.by_speed + (bold.by_speed - timid.by_speed) * margins.boldness;
  const double closing = length(robot_velocity - body.velocity);
  for (std::size_t step = 1; step <= rollout_steps && step_ends[step - 1] < margins.considered;
       ++step) {
    const double begin = step_ends[step - 1];
    const double time = step_ends[step] * mobility.horizon;
    const double dt = time - begin * mobility.horizon;
    advance(body, dt);

    const double weight = std::min((margins.considered - begin) * (1 / fade_out), 1.0);
    const double discounted = weight * (1.0 - config.costs.far_discount * square(begin));
    const double grown = std::min(1.0, time * (1 / config.reach_growth_time));
    const double reach = margins.contact + margins.reach * grown;
    const Vec2 reach_centre = body.position + margins.reach_shift * grown -
                              body.velocity * std::min(time, margins.reach_lag);
    steps_[step] = {
        .x = narrow(body.position.x),
        .y = narrow(body.position.y),
        .reach_x = narrow(reach_centre.x),
        .reach_y = narrow(reach_centre.y),
        .per_reach_area = narrow(1 / square(reach)),
        .reach_weight = narrow(discounted * margins.reach_cost_rate * dt),
        .margin_weight = narrow(discounted * margins.band.cost),
        .touch_weight = narrow(weight * config.costs.body_collision * touch_weights[step - 1] *
                               (margins.trusted ? 1.0 - begin : 1.0)),
        .speed_severity = narrow(by_speed / square(dt))};

    // However it steers, the robot stays within `stray` of where it would coast to.
    const double stray = std::max(mobility.braking, mobility.acceleration) * square(time) / 2;
    const auto could_reach = [&](Vec2 centre, double radius) {
      const Vec2 offset = centre - robot_velocity * time;
      return dot(offset, offset) < square(radius + stray);
    };
    if (could_reach(reach_centre, reach) ||
        could_reach(body.position, margins.contact + margins.band.width + closing * dt)) {
      first_ = std::min(first_, step);
      last_ = step;
    }
  }
  return last_ != 0;
}

Lanes BodyPrediction::risk(const Trajectories& trajectories) const {
  const auto offset_at = [&](std::size_t step) {
    return Points{steps_[step].x - trajectories.path[step].x,
                  steps_[step].y - trajectories.path[step].y};
  };
  RiskAccumulator risk(all_lanes(overlap_));
  Lanes exposure{};
  Points from = offset_at(first_ - 1);
  for (std::size_t index = first_; index <= last_; ++index) {
    const Step& step = steps_[index];
    const Points to = offset_at(index);
    const Lanes gap = length(nearest_to_origin(from, to)) - contact_;
    risk.approach(1.0F - gap * per_margin_, step.margin_weight);
    if (any(gap < 0.0F)) {
      const Lanes severity = severity_ + step.speed_severity * dot(to - from, to - from);
      risk.touch(gap, severity * step.touch_weight);
    }

    const Points reach{step.reach_x - trajectories.path[index].x,
                       step.reach_y - trajectories.path[index].y};
    const Lanes inside = not_negative(1.0F - dot(reach, reach) * step.per_reach_area);
    exposure += inside * inside * step.reach_weight;
    from = to;
  }
  return risk.risk() + exposure;
}

}  // namespace omnipitch::navigation
