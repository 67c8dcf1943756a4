// Skills that take a robot somewhere, with the ball or for it.

#include <algorithm>

#include "omnipitch/agents/soccer/control/steering.h"
#include "omnipitch/agents/soccer/skills/approach.h"
#include "omnipitch/core/dynamics/ball.h"

namespace omnipitch::soccer {
namespace {

constexpr double off_ball_boldness = 0.5;
constexpr double pass_cosine = 0.9;        // of the angle by which a pass may miss its receiver
constexpr double dribbling_speed = 1.6;    // m/s
constexpr double min_dribble_time = 0.6;   // s in which it may cover the dribbling limit
constexpr double pushing_speed = 0.7;      // m/s of the ball, without a dribbler
constexpr double release_share = 0.6;      // of the dribbling limit
constexpr double last_carry_share = 0.75;  // of it, if that gets the ball there
constexpr double recapture_time = 0.55;    // s from letting go until it has the ball again
constexpr double running_error = 0.5;      // rad of heading within which it runs with the ball
constexpr double shield_lookahead = 0.1;   // s of the opponents' motion
constexpr double shield_range = 3.5;   // robot radii between centres, within which it also retreats
constexpr double shield_speed = 0.8;   // m/s
constexpr double placing_speed = 2.0;  // m/s
constexpr double placed_share = 0.6;   // of the tolerance, within which the ball is left alone
constexpr double put_down_share = 0.25;  // and within which it is put down
constexpr double put_down_speed = 0.05;  // m/s
constexpr double clear_margin = 0.1;     // m beyond the distance that the referee asks for

bool can_dribble(const Player& player) { return player.kicker().dribbler_grip > 0.0; }

/// Without a dribbler the ball is knocked along, each time so softly that it stops short.
void push_ball(Player& player, Vec2 point) {
  const BallSpec& spec = player.game().world().ball_spec;
  const Ball& ball = player.game().ball();
  const Vec2 aim = unit(point - ball.position);
  const double rolling_speed = speed_before_rolling(spec, 0.0, distance(ball.position, point));
  const double lacking = std::min(rolling_speed, pushing_speed) - dot(ball.velocity, aim);
  run_at_ball(player, aim, std::max(0.0, lacking) / (1 + spec.restitution));
}

/// The unit vector away from the nearest opponents, lines and defence areas.
Vec2 safest_direction(const Player& player) {
  const Game& game = player.game();
  const Robot& robot = player.robot();
  Vec2 sum;
  const auto avoid = [&](Vec2 outward, double range) {
    sum += outward / std::pow(std::max(range, robot.radius), 3);
  };
  for (const Robot* opponent : game.opponents()) {
    const Vec2 offset = robot.position - opponent->position - opponent->velocity * shield_lookahead;
    avoid(unit(offset), length(offset));
  }
  const Vec2 corner = game.pitch().corner();
  avoid({-std::copysign(1.0, robot.position.x), 0.0}, corner.x - std::abs(robot.position.x));
  avoid({0.0, -std::copysign(1.0, robot.position.y)}, corner.y - std::abs(robot.position.y));
  const Zone& area = robot.position.x < 0.0 ? game.our_area() : game.their_area();
  avoid(area.outward(robot.position), area.gap_to(robot.position) + robot.radius);
  return unit(sum, direction(robot.heading));
}

/// How far it is from `point` to a line of the field, along the unit vector `way`.
double way_to_lines(const Pitch& pitch, Vec2 point, Vec2 way) {
  const auto along = [](double line, double at, double share) {
    return share == 0.0 ? unlimited : (std::copysign(line, share) - at) / share;
  };
  return std::min(along(pitch.corner().x, point.x, way.x), along(pitch.corner().y, point.y, way.y));
}

}  // namespace

void go_to(Player& player, Vec2 point, std::optional<Vec2> look_at) {
  const Vec2 sight = look_at.value_or(player.game().ball().position) - player.position();
  player.navigate({.destination = point, .facing = angle_of(sight), .boldness = off_ball_boldness});
}

void intercept(Player& player) {
  if (!player.may_play_ball()) return wait_for_ball(player, player.game().their_goal());

  player.run_dribbler();
  if (player.has_ball()) return;
  if (is_incoming(player)) {
    meet_ball(player, -unit(player.game().ball().velocity));
  } else {
    pursue_ball(player);
  }
}

void receive(Player& player, Vec2 point) {
  const Ball& ball = player.game().ball();
  const bool on_its_way =
      is_incoming(player) && dot(unit(ball.velocity), unit(point - ball.position)) > pass_cosine;
  const bool at_hand = distance(ball.position, player.position()) < 3 * player.robot().reach;
  if (player.may_play_ball() && (on_its_way || at_hand)) return intercept(player);
  go_to(player, point);
}

void dribble_to(Player& player, Vec2 point) {
  if (!player.may_play_ball()) return wait_for_ball(player, point);
  if (!can_dribble(player)) return push_ball(player, point);
  if (!player.has_ball()) return intercept(player);

  const Robot& robot = player.robot();
  const Vec2 way = point - robot.position;
  const double left = length(way) - robot.reach;
  const double limit = player.game().limits().dribble_distance;
  const double heading = angle_of(way);
  const bool must_release = player.carried() + left > last_carry_share * limit;
  if (std::abs(wrap_angle(heading - robot.heading)) < running_error) {
    // A ball that is let go must not overrun the point before it is caught again.
    const double arriving = must_release ? left / recapture_time : player.carrying_speed(left);
    player.drive(unit(way) * std::min({dribbling_speed, limit / min_dribble_time, arriving}));
  }
  player.face(heading);
  player.run_dribbler();
  if (must_release && player.carried() > release_share * limit) player.let_go();
}

void shield_ball(Player& player) {
  if (!player.has_ball() || !player.may_play_ball()) return intercept(player);

  const Game& game = player.game();
  const Robot& robot = player.robot();
  const Vec2 away = safest_direction(player);
  const bool is_pressed = std::ranges::any_of(game.opponents(), [&](const Robot* opponent) {
    return distance(robot.position, opponent->position) < shield_range * robot.radius;
  });
  if (is_pressed) {
    const double allowed = release_share * game.limits().dribble_distance - player.carried();
    const double room =
        way_to_lines(game.pitch(), robot.position, away) - shield_range * robot.radius;
    player.drive(away * std::min(shield_speed, player.carrying_speed(std::min(allowed, room))));
  }
  player.face(angle_of(away));
  player.run_dribbler();
}

void place_ball(Player& player, Vec2 spot) {
  if (!player.may_play_ball()) return wait_for_ball(player, spot);

  const Game& game = player.game();
  const Robot& robot = player.robot();
  const Ball& ball = game.ball();
  const double error = distance(ball.position, spot) / game.limits().placement_tolerance;
  if (player.has_ball() && can_dribble(player)) {
    const Vec2 way = unit(spot - robot.position);
    const Vec2 stand = spot - way * robot.reach;
    const double stoppable = player.carrying_speed(distance(robot.position, stand));
    const bool grip_limits =
        stoppable < stoppable_speed(robot.mobility, distance(robot.position, stand));
    player.navigate({.destination = stand,
                     .facing = angle_of(way),
                     .max_speed = grip_limits ? std::min(placing_speed, stoppable) : placing_speed,
                     .avoid_ball = false});
    player.run_dribbler();
    if (error < put_down_share && length(robot.velocity) < put_down_speed) player.let_go();
  } else if (error < placed_share) {
    // It backs off along its heading, unless a wall is there.
    const double range = robot.radius + game.limits().ball_distance + clear_margin;
    const Vec2 back = ball.position + unit(robot.position - ball.position) * range;
    const Vec2 room = game.pitch().outer_corner() - Vec2{robot.radius, robot.radius};
    const bool fits = std::abs(back.x) < room.x && std::abs(back.y) < room.y;
    go_to(player, fits ? back : ball.position - unit(ball.position) * range);
    player.let_go();
  } else if (can_dribble(player)) {
    intercept(player);
  } else {
    push_ball(player, spot);
  }
}

}  // namespace omnipitch::soccer
