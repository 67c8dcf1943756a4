// Skills that end in a kick.

#include <algorithm>

#include "omnipitch/agents/soccer/skills/approach.h"
#include "omnipitch/agents/soccer/skills/kick_evaluation.h"
#include "omnipitch/agents/soccer/state/ballistics.h"
#include "omnipitch/core/math/random.h"

namespace omnipitch::soccer {
namespace {

constexpr double shot_precision = 0.02;      // m at the target
constexpr double pass_precision = 0.06;      // m at the target
constexpr double min_aim_tolerance = 0.008;  // rad
constexpr double scatter_tolerance = 0.4;    // share of the scatter; a finer aim gains nothing
constexpr double striking_speed = 0.4;       // m/s at which an armed front meets a still ball
constexpr double push_speed_share = 0.7;     // of the speed at which a hull would drive it too fast
constexpr double blocker_gap = 0.1;          // m from the ball to a hull
constexpr double sidestep_speed = 1.0;       // m/s
constexpr double penalty_shot_window = 0.1;  // rad of open goal at which a penalty is shot at once
constexpr double penalty_shot_deadline = 1.5;  // s left at which it shoots regardless
constexpr double min_penalty_range = 1.5;      // times the area's depth, from the goal
constexpr double max_penalty_range = 4.0;

/// The way to face so that a ball that has `velocity` as it is kicked leaves along `aim`.
Vec2 facing_for(const Player& player, const Kick& kick, Vec2 aim, Vec2 velocity) {
  if (player.kicker().side_carry == 0.0) return aim;
  const double speed = speed_of(player.game(), player.position(), kick) *
                       (kick.style == KickStyle::Chip ? std::cos(chip_angle) : 1.0);
  return facing_for_kick(unit(aim), speed, velocity * player.kicker().side_carry);
}

/// The heading at which a ball that leaves the front from where it lies goes to the target.
double aim_with_ball(const Player& player, const Kick& kick) {
  const Robot& robot = player.robot();
  const Ball& ball = player.game().ball();
  const Vec2 left = left_of(direction(robot.heading));
  const double aside = dot(ball.position - robot.position, left);
  return angle_of(
      facing_for(player, kick, kick.target - robot.position - left * aside, ball.velocity));
}

/// Arms the kicker if the robot points along `heading`, as nearly as the kick needs.
void fire_if_aimed(Player& player, Kick kick, double heading) {
  const Game& game = player.game();
  const double precision = kick.style == KickStyle::Shot ? shot_precision : pass_precision;
  const double noise = game.world().camera ? game.world().camera->heading_noise : 0.0;
  const double tolerance =
      std::max({min_aim_tolerance, noise, scatter_tolerance * player.kicker().scatter,
                precision / distance(player.position(), kick.target)});
  if (std::abs(wrap_angle(heading - player.robot().heading)) > tolerance) return;

  const bool chips = kick.style == KickStyle::Chip && player.kicker().max_chip_speed > 0.0;
  if (kick.style == KickStyle::Chip && !chips) kick.style = KickStyle::Pass;
  player.arm_kicker(speed_of(game, player.position(), kick), chips ? chip_angle : 0.0);
}

/// The robot that stands so close along `heading` that no kick could get past it.
const Robot* find_close_blocker(const Player& player, double heading) {
  const Game& game = player.game();
  const Vec2 along = direction(heading);
  for (const auto team : {game.opponents(), game.mates()}) {
    for (const Robot* other : team) {
      const Vec2 local = to_frame(other->position - game.ball().position, along);
      const double reach = other->radius + game.world().ball_spec.radius;
      const bool blocks =
          local.x > 0.0 && local.x < reach + blocker_gap && std::abs(local.y) < reach;
      if (blocks && other->id != player.id()) return other;
    }
  }
  return nullptr;
}

/// Turns with the ball and kicks it. With a robot right in front, it first pulls the ball
/// aside.
void turn_and_kick(Player& player, const Kick& kick) {
  const double heading = aim_with_ball(player, kick);
  if (const Robot* blocker = find_close_blocker(player, heading)) {
    const Vec2 along = direction(heading);
    const double aside = cross(along, player.position() - blocker->position);
    player.drive(from_frame({-sidestep_speed / 2, std::copysign(sidestep_speed, aside)}, along));
  } else {
    fire_if_aimed(player, kick, heading);
  }
  player.face(heading);
  player.run_dribbler();
}

/// For a ball that may not, or cannot, be turned with.
void strike(Player& player, const Kick& kick) {
  const Vec2 aim = unit(kick.target - player.game().ball().position);
  if (player.kicker().max_kick_speed == 0.0) {
    const Game& game = player.game();
    const double legal = game.limits().ball_speed / (1 + game.world().ball_spec.restitution);
    const double closing = std::max(0.0, push_speed_share * legal - dot(game.ball().velocity, aim));
    return run_at_ball(player, aim, closing);
  }
  if (player.has_ball()) {
    player.face(angle_of(aim));
  } else {
    run_at_ball(player, aim, striking_speed);
  }
  fire_if_aimed(player, kick, angle_of(aim));
}

/// The way to face so as to kick an incoming ball first time. Nothing if the angle is too wide.
std::optional<Vec2> first_time_aim(const Player& player, const Kick& kick) {
  const Ball& ball = player.game().ball();
  const Vec2 along = unit(ball.velocity);
  const Vec2 front =
      player.position() + unit(kick.target - player.position()) * player.robot().reach;
  const double way = dot(front - ball.position, along);
  const Vec2 arrival =
      advance(ball, player.game().world().ball_spec, way / length(ball.velocity)).velocity;
  const Vec2 aim =
      facing_for(player, kick, unit(kick.target - ball.position - along * way), arrival);
  if (dot(aim, -along) < std::cos(kick.first_time_angle)) return std::nullopt;
  return aim;
}

/// The target when the keeper could reach any shot: the end of the gap that is farther from the
/// middle.
Vec2 just_inside_a_post(const Player& player) {
  const Segment mouth = find_shot_window(player, player.game().ball().position, 0.0).mouth;
  return std::abs(mouth.from.y) > std::abs(mouth.to.y) ? mouth.from : mouth.to;
}

}  // namespace

void kick_at(Player& player, const Kick& kick) {
  if (!player.may_play_ball()) return wait_for_ball(player, kick.target);

  const Kicker& kicker = player.kicker();
  const bool may_turn = player.game().now().match.ball_in_play && kicker.dribbler_grip > 0.0 &&
                        kicker.max_kick_speed > 0.0;
  if (may_turn && player.has_ball()) {
    turn_and_kick(player, kick);
  } else if (!is_incoming(player)) {
    may_turn ? intercept(player) : strike(player, kick);
  } else if (const std::optional<Vec2> aim = first_time_aim(player, kick)) {
    meet_ball(player, *aim);
    player.run_dribbler();
    fire_if_aimed(player, kick, angle_of(*aim));
  } else {
    intercept(player);
  }
}

void take_penalty(Player& player) {
  const Game& game = player.game();
  const Observation& now = game.now();
  const Vec2 ball = game.ball().position;
  if (!player.may_play_ball()) return wait_for_ball(player, game.their_goal());

  // The range differs from one penalty to the next, so that a keeper cannot count on it.
  Random random(scramble(game.seed()) + now.match.play_count);
  const double range =
      random.uniform(min_penalty_range, max_penalty_range) * game.pitch().defence_depth;
  const Vec2 shooting_point = game.their_goal() - Vec2{range, 0.0};
  const bool near = ball.x > shooting_point.x - player.robot().radius;
  const bool hurried = now.time + penalty_shot_deadline > now.match.deadline.value_or(unlimited);
  const ShotWindow window = find_shot_window(player, ball, 1.0);

  if (near || hurried || window.angle > penalty_shot_window ||
      player.kicker().dribbler_grip == 0.0) {
    kick_at(player, {window.angle > 0.0 ? window.target() : just_inside_a_post(player)});
  } else {
    dribble_to(player, shooting_point);
  }
}

}  // namespace omnipitch::soccer
