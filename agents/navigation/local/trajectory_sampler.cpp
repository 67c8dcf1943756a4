#include "omnipitch/agents/navigation/local/trajectory_sampler.h"

namespace omnipitch::navigation {
namespace {

constexpr std::size_t survey_size = 6 * batch_size;
constexpr double survey_period = 0.1;    // s
constexpr double rest_period = 0.04;     // s between looks while the way is clear
constexpr double slight_risk = 0.02;     // s
constexpr double alarming_rise = 0.2;    // s of risk in one tick that calls for a survey at once
constexpr double dire_risk = 3.0;        // s, likewise, however it came about
constexpr double variation_step = 0.07;  // share of top speed
constexpr double shortest_hold = 0.05;   // share of the horizon
constexpr double pace_step = 0.1;
constexpr double waypoint_jump = 0.15;  // m; after a larger one the way is not known to be clear

constexpr Colour chosen_colour{.red = 255, .green = 210, .blue = 60};
constexpr Colour safe_colour{.red = 120, .green = 230, .blue = 140, .alpha = 70};
constexpr Colour risky_colour{.red = 255, .green = 90, .blue = 70, .alpha = 70};

/// Halts, slow runs along the path, and dodges in every direction.
std::array<Manoeuvre, survey_size> survey(const Mobility& mobility, Random random) {
  constexpr std::array halts{0.15, 0.35, 0.6, 1.0};  // shares of the horizon
  constexpr std::array paces{0.12, 0.25, 0.45, 0.7};
  constexpr double careful_pace = 0.6;  // after one dodge in four
  constexpr double inner_dodges = 22;   // the rest are at top speed

  std::array<Manoeuvre, survey_size> manoeuvres;
  std::size_t count = 0;
  for (const double halt : halts) manoeuvres[count++] = {.duration = halt * mobility.horizon};
  for (const double pace : paces) manoeuvres[count++] = {.pace = pace};

  // A sunflower's spiral covers the disc of velocities evenly.
  constexpr Vec2 golden_turn{-0.7373688780783197, 0.6754902942615238};
  Vec2 along = random.any_direction();
  for (std::size_t i = 0; count < survey_size; ++i) {
    const double radius = std::min(1.0, std::sqrt((static_cast<double>(i) + 0.5) / inner_dodges));
    manoeuvres[count++] = {.velocity = along * (radius * mobility.speed),
                           .duration = random.uniform(2 * shortest_hold, 1.0) * mobility.horizon,
                           .pace = i % 4 == 1 ? careful_pace : 1.0};
    along = from_frame(along, golden_turn);
  }
  return manoeuvres;
}

}  // namespace

bool TrajectorySampler::Choice::is_unhindered() const {
  return risk <= slight_risk && manoeuvre.duration == 0.0 && manoeuvre.pace == 1.0;
}

Manoeuvre TrajectorySampler::choose(const PlanningContext& context, const Rollout& rollout) {
  const Observation& now = context.estimator.now();
  const Vec2 to_waypoint = context.path.waypoints[0].position;
  const Vec2 waypoint = now.body(context.robot).position + to_waypoint;
  if (now.time < next_look_ && distance(waypoint, last_waypoint_) < waypoint_jump) return {};

  last_.manoeuvre.duration -= now.time - last_time_;
  if (last_.manoeuvre.duration < now.world.dt()) last_.manoeuvre = {.pace = last_.manoeuvre.pace};

  const CollisionCost collision_cost(context, history_);
  const Critic critic{rollout, collision_cost, context.config.costs, unit(to_waypoint),
                      context.path.strict || context.map != nullptr};
  Choice best;
  if (context.map != nullptr && !collision_cost.has_bodies()) {
    best.cost = 0.0;  // nothing could beat a route on a map
  } else {
    evaluate(variations(context), critic, best);
  }

  const bool alarmed = best.risk > std::min(last_.risk + alarming_rise, dire_risk);
  if (alarmed || (!best.is_unhindered() && now.time >= next_survey_)) {
    next_survey_ = now.time + survey_period;
    survey_seed_ = random_.bits();
    const auto manoeuvres = survey(context.mobility, Random(survey_seed_));
    for (std::size_t first = 0; first < survey_size; first += batch_size) {
      evaluate(std::span(manoeuvres).subspan(first).first<batch_size>(), critic, best);
    }
  }

  last_ = best;
  last_waypoint_ = waypoint;
  last_time_ = now.time;
  next_look_ = best.is_unhindered() ? now.time + rest_period : now.time;
  return best.manoeuvre;
}

/// The plain path, the last choice, and opposite pairs of ever larger changes to that.
Batch TrajectorySampler::variations(const PlanningContext& context) {
  const double speed = context.mobility.speed;
  const double horizon = context.mobility.horizon;
  Manoeuvre base = last_.manoeuvre;
  if (base.duration == 0.0) {
    base.duration = horizon / 4;
    base.velocity = at_most(context.path.waypoints[0].position / base.duration, speed) * base.pace;
  }

  Batch manoeuvres{Manoeuvre{}, last_.manoeuvre};
  for (std::size_t i = 2; i < batch_size; i += 2) {
    const double size = variation_step * static_cast<double>(i);
    const Vec2 faster = random_.in_box({size, size}) * speed;
    const double longer = random_.uniform(-size, size) * horizon / 2;
    const auto varied = [&](double sign) {
      return Manoeuvre{at_most(base.velocity + faster * sign, speed),
                       std::clamp(base.duration + longer * sign, shortest_hold * horizon, horizon),
                       base.pace};
    };
    manoeuvres[i] = varied(1.0);
    manoeuvres[i + 1] = varied(-1.0);
  }
  if (base.pace < 1.0) {
    manoeuvres.back() = last_.manoeuvre;
    manoeuvres.back().pace = std::min(1.0, base.pace + pace_step);
  }
  return manoeuvres;
}

void TrajectorySampler::evaluate(std::span<const Manoeuvre, batch_size> manoeuvres,
                                 const Critic& critic, Choice& best) const {
  const Manoeuvre* manoeuvre = manoeuvres.data();
  for (Trajectories& trajectories : critic.rollout.play(manoeuvres)) {
    critic.collision_cost.assess(trajectories, best.cost);
    for (std::size_t lane = 0; lane < lane_count; ++lane, ++manoeuvre) {
      double cost = trajectories.delay[lane] + trajectories.risk[lane];
      if (manoeuvre->duration > 0.0) {
        const bool is_new = manoeuvre->velocity != last_.manoeuvre.velocity;
        const double leftwards =
            std::max(0.0, cross(critic.ahead, manoeuvre->velocity)) * manoeuvre->duration;
        cost += critic.costs.dodge * (is_new ? 2 : 1) +
                (critic.collision_cost.has_robots() ? critic.costs.passing_left * leftwards : 0.0);
      }
      if (cost < best.cost) best = {*manoeuvre, cost, trajectories.risk[lane]};
      if (critic.strict && best.is_unhindered()) return;
    }
  }
}

void TrajectorySampler::draw(const PlanningContext& context, const Rollout& rollout,
                             Layer& layer) const {
  const Vec2 origin = context.estimator.now().body(context.robot).position;
  const auto draw_path = [&](const Trajectories& trajectories, std::size_t lane, Colour colour) {
    std::vector<Vec2> points;
    points.reserve(trajectories.path.size());
    for (const Points& point : trajectories.path) points.push_back(origin + point.at(lane));
    layer.path(std::move(points), colour);
  };

  if (!last_.is_unhindered()) {
    MotionHistory history = history_;  // a copy: being watched must not change what the robot does
    const CollisionCost collision_cost(context, history);
    const auto manoeuvres = survey(context.mobility, Random(survey_seed_));
    for (Trajectories& trajectories : rollout.play(std::span(manoeuvres).last<batch_size>())) {
      collision_cost.assess(trajectories, unlimited);
      for (std::size_t lane = 0; lane < lane_count; ++lane) {
        draw_path(
            trajectories, lane,
            trajectories.risk[lane] > last_.risk + alarming_rise ? risky_colour : safe_colour);
      }
    }
  }
  draw_path(rollout.play(Batch{last_.manoeuvre}).front(), 0, chosen_colour);
}

}  // namespace omnipitch::navigation
