#include "omnipitch/agents/soccer/skills/kick_evaluation.h"

#include <algorithm>
#include <array>

#include "omnipitch/agents/soccer/state/ballistics.h"
#include "omnipitch/agents/soccer/state/occlusion.h"

namespace omnipitch::soccer {
namespace {

constexpr double post_margin = 0.02;      // m between the ball and a post
constexpr double usual_ball_speed = 6.4;  // m/s; under a lower limit, passes slow down with it
constexpr double chip_rise = 0.22;        // m from each end of a chip's flight to above a robot
constexpr double chip_pace = 0.78;        // its mean speed, as a share of that in its first flight
constexpr double blocked_margin = -1.0;   // s
constexpr std::size_t max_occlusions = 16;

/// The widest stretch within `post` of the middle that is not occluded, or one nearly as wide that
/// is nearer to the y `favoured`.
GoalInterval widest_gap(std::span<GoalInterval> occlusions, double post, double favoured) {
  std::ranges::sort(occlusions, {}, &GoalInterval::low);
  GoalInterval widest{0.0, 0.0};
  double best = 0.0;
  double open_from = -post;
  const auto close_at = [&](double y) {
    if (y <= open_from) return;
    const double score = (y - open_from) / (post + std::abs((y + open_from) / 2 - favoured));
    if (score <= best) return;
    best = score;
    widest = {open_from, y};
  };
  for (const GoalInterval& occlusion : occlusions) {
    close_at(occlusion.low);
    open_from = std::max(open_from, occlusion.high);
  }
  close_at(post);
  return widest;
}

/// The part of the goal line from which the opponent can keep a shot.
std::optional<GoalInterval> blocked_by(const Game& game, const Robot& opponent, Vec2 from,
                                       const Blockers& blockers) {
  const Vec2 goal = game.their_goal();
  const BallSpec& spec = game.world().ball_spec;
  const double alertness = opponent.is_keeper ? blockers.keeper_alertness : blockers.alertness;
  const double time = std::min(
      time_to_cover(spec, game.limits().ball_speed, distance(from, opponent.position)), 1.0);
  const double dive = alertness * opponent.mobility.acceleration * square(time) / 2;
  Disc cover{opponent.position + opponent.velocity * (alertness * time),
             opponent.radius + spec.radius + dive};
  const std::optional<GoalInterval> here = occluded_interval(cover, from, goal.x);
  if (blockers.head_start == 0.0) return here;

  // It may be anywhere on its way to the middle of the shot.
  const double run = opponent.mobility.acceleration * square(blockers.head_start) / 2;
  cover.centre += opponent.velocity * blockers.head_start;
  cover.centre += at_most(nearest_point({from, goal}, cover.centre) - cover.centre, run);
  const std::optional<GoalInterval> there = occluded_interval(cover, from, goal.x);
  if (!here || !there) return there;
  return GoalInterval{std::min(here->low, there->low), std::max(here->high, there->high)};
}

/// About the y at which a shot from `from`, along the robot's heading, would cross the goal line.
double faced_part_of_goal(const Game& game, const Robot& shooter, Vec2 from) {
  const Vec2 to_goal = game.their_goal() - from;
  return cross(unit(to_goal), direction(shooter.heading)) * length(to_goal);
}

double chip_time(double speed, double way) {
  return way / (chip_pace * speed * std::cos(chip_angle));
}

}  // namespace

ShotWindow predict_shot_window(const Game& game, Vec2 from, const Blockers& blockers,
                               const Robot* shooter) {
  const Vec2 goal = game.their_goal();
  const BallSpec& spec = game.world().ball_spec;
  if (from.x >= goal.x) return {.mouth = {goal, goal}};

  // A slanting shot needs more room to get past the near post.
  const double slant = distance(from, goal) / (goal.x - from.x);
  const double post = game.pitch().goal_width / 2 - (spec.radius + post_margin) * slant;

  if (post <= 0.0) return {.mouth = {goal, goal}};

  std::array<GoalInterval, max_occlusions> occlusions{};
  std::size_t count = 0;
  for (const Robot* opponent : game.opponents()) {
    if (dot(opponent->position - from, goal - from) < 0.0 || count == max_occlusions) continue;
    const std::optional<GoalInterval> occlusion = blocked_by(game, *opponent, from, blockers);
    if (occlusion && occlusion->low < post && occlusion->high > -post)
      occlusions[count++] = *occlusion;
  }

  const double favoured = shooter != nullptr ? faced_part_of_goal(game, *shooter, from) : 0.0;
  const GoalInterval gap =
      widest_gap(std::span(occlusions).first(count), post, std::clamp(favoured, -post, post));
  const Segment mouth{{goal.x, gap.low}, {goal.x, gap.high}};
  if (gap.low == gap.high) return {.mouth = mouth};
  return {mouth, angle_of(to_frame(mouth.to - from, mouth.from - from))};
}

ShotWindow find_shot_window(const Game& game, Vec2 from, double alertness) {
  return predict_shot_window(game, from, {alertness, alertness});
}

ShotWindow find_shot_window(const Player& shooter, Vec2 from, double alertness) {
  return predict_shot_window(shooter.game(), from, {alertness, alertness}, &shooter.robot());
}

double speed_of(const Game& game, Vec2 from, const Kick& kick) {
  const BallSpec& spec = game.world().ball_spec;
  const double limit = game.limits().ball_speed;
  const double range = distance(from, kick.target);
  const double arrival = kick.arrival_speed * std::min(1.0, limit / usual_ball_speed);
  switch (kick.style) {
    case KickStyle::Pass: return std::min(limit, kick_speed_for(spec, range, arrival));
    case KickStyle::Chip: return std::min(limit, chip_speed_for(chip_flight_for(spec, range)));
    case KickStyle::Shot: break;
  }
  return limit;
}

double travel_time(const Game& game, Vec2 from, const Kick& kick) {
  const double speed = speed_of(game, from, kick);
  const double range = distance(from, kick.target);
  if (kick.style == KickStyle::Chip) return chip_time(speed, range);
  return time_to_cover(game.world().ball_spec, speed, range);
}

double pass_margin(const Game& game, Vec2 from, const Kick& pass) {
  const BallSpec& spec = game.world().ball_spec;
  const double range = distance(from, pass.target);
  const Vec2 along = unit(pass.target - from);
  const double speed = speed_of(game, from, pass);
  const bool chipped = pass.style == KickStyle::Chip;
  const double flight = chipped ? chip_flight_for(spec, range) : 0.0;
  const auto ball_time = [&](double way) {
    return chipped ? chip_time(speed, way) : time_to_cover(spec, speed, way);
  };

  const double arrival = ball_time(range);
  double margin = unlimited;
  for (const Robot* opponent : game.opponents()) {
    const Vec2 local = to_frame(opponent->position - from, along);
    const double stray = game.kicker().scatter * std::clamp(local.x, 0.0, range);
    const double reach = opponent->radius + spec.radius + stray;
    margin = std::min(margin, time_to_touch(*opponent, pass.target, reach) - arrival);
    if (local.x < 0.0 || local.x > range) continue;

    // Its best chance is a little beyond the nearest point, where it has longer to get there.
    const bool overflown = local.x - reach > chip_rise && local.x + reach < flight - chip_rise;
    if (!overflown && std::abs(local.y) < reach + post_margin) return blocked_margin;
    const double way = std::min(std::max(local.x + std::abs(local.y) / 2, flight), range);
    margin = std::min(margin, time_to_touch(*opponent, from + along * way, reach) - ball_time(way));
  }
  return margin;
}

}  // namespace omnipitch::soccer
