#include "omnipitch/agents/navigation/local/body_prediction.h"

#include "omnipitch/agents/navigation/local/risk_accumulator.h"

namespace omnipitch::navigation {
namespace {

constexpr double heed_fade = 0.2;  // share of the horizon over which a body ceases to be heeded

/// A touch costs `gentle + violent * speed^2` times the usual.
struct Severity {
  double gentle;
  double violent;  // s^2/m^2
};
constexpr Severity timid{.gentle = 0.7, .violent = 0.05};
constexpr Severity bold{.gentle = 0.02, .violent = 0.6};

void advance(Forecast::Motion& body, double dt) {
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

bool Forecast::predict(Motion body, const Berth& berth, Vec2 robot_velocity,
                       const Mobility& mobility) {
  contact_ = narrow(berth.contact);
  per_margin_ = narrow(1 / berth.margin.width);
  overlap_ = narrow(std::max(0.0, berth.contact - length(body.position)));
  severity_ = narrow(timid.gentle + (bold.gentle - timid.gentle) * berth.boldness);
  steps_[0] = {.x = narrow(body.position.x), .y = narrow(body.position.y)};
  first_ = rollout_steps + 1;
  last_ = 0;

  const double violent = timid.violent + (bold.violent - timid.violent) * berth.boldness;
  const double closing = length(robot_velocity - body.velocity);
  for (std::size_t step = 1; step <= rollout_steps && step_ends[step - 1] < berth.heeded; ++step) {
    const double begin = step_ends[step - 1];
    const double time = step_ends[step] * mobility.horizon;
    const double dt = time - begin * mobility.horizon;
    advance(body, dt);

    const double heed = std::min((berth.heeded - begin) * (1 / heed_fade), 1.0);
    const double nigh = heed * (1.0 - tuning::far_discount * square(begin));
    const double grown = std::min(1.0, time * (1 / tuning::halo_growth_time));
    const double halo = berth.contact + berth.halo * grown;
    const Vec2 halo_centre =
        body.position + berth.halo_shift * grown - body.velocity * std::min(time, berth.halo_lag);
    steps_[step] = {.x = narrow(body.position.x),
                    .y = narrow(body.position.y),
                    .halo_x = narrow(halo_centre.x),
                    .halo_y = narrow(halo_centre.y),
                    .per_halo_area = narrow(1 / square(halo)),
                    .halo_weight = narrow(nigh * berth.halo_cost_rate * dt),
                    .margin_weight = narrow(nigh * berth.margin.cost),
                    .touch_weight = narrow(heed * tuning::touch_cost * touch_weights[step - 1] *
                                           (berth.trusted ? 1.0 - begin : 1.0)),
                    .violence = narrow(violent / square(dt))};

    // However it steers, the robot stays within `stray` of where it would coast to.
    const double stray = std::max(mobility.braking, mobility.acceleration) * square(time) / 2;
    const auto could_reach = [&](Vec2 centre, double radius) {
      const Vec2 offset = centre - robot_velocity * time;
      return dot(offset, offset) < square(radius + stray);
    };
    if (could_reach(halo_centre, halo) ||
        could_reach(body.position, berth.contact + berth.margin.width + closing * dt)) {
      first_ = std::min(first_, step);
      last_ = step;
    }
  }
  return last_ != 0;
}

Lanes Forecast::risk(const Bundle& bundle) const {
  const auto offset_at = [&](std::size_t step) {
    return Points{steps_[step].x - bundle.path[step].x, steps_[step].y - bundle.path[step].y};
  };
  Encounter encounter(all_lanes(overlap_));
  Lanes exposure{};
  Points from = offset_at(first_ - 1);
  for (std::size_t index = first_; index <= last_; ++index) {
    const Step& step = steps_[index];
    const Points to = offset_at(index);
    const Lanes gap = length(nearest_to_origin(from, to)) - contact_;
    encounter.approach(1.0F - gap * per_margin_, step.margin_weight);
    if (any(gap < 0.0F)) {
      const Lanes severity = severity_ + step.violence * dot(to - from, to - from);
      encounter.touch(gap, severity * step.touch_weight);
    }

    const Points halo{step.halo_x - bundle.path[index].x, step.halo_y - bundle.path[index].y};
    const Lanes inside = not_negative(1.0F - dot(halo, halo) * step.per_halo_area);
    exposure += inside * inside * step.halo_weight;
    from = to;
  }
  return encounter.risk() + exposure;
}

}  // namespace omnipitch::navigation
