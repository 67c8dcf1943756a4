#include "omnipitch/agents/soccer/skills/approach.h"

#include <algorithm>

#include "omnipitch/agents/soccer/control/steering.h"

namespace omnipitch::soccer {
namespace {

constexpr double incoming_speed = 0.6;  // m/s; a slower ball is simply picked up
constexpr double committed_time = 0.5;  // s before the ball comes, from which it only steps aside
constexpr double in_line = 0.01;        // m from the ball's line
constexpr double lengthwise_share = 0.4;
constexpr double pursuit_range = 1.0;    // m within which it drives straight at the ball
constexpr double pickup_speed = 0.5;     // m/s at which the front meets the ball
constexpr double facing_error = 0.3;     // rad within which the ball meets the front, not the hull
constexpr double standoff = 0.08;        // m from the front to the ball, until it is lined up
constexpr double exposed_cosine = 0.4;   // of the angle from a holder's heading, to reach its ball
constexpr double tackling_range = 0.25;  // m from the ball at which it gets round a holder
constexpr double goal_side_pull = 0.8;   // beside the pull towards the holder's front
constexpr double orbit_step = 0.9;       // rad by which it looks ahead as it circles the ball
constexpr double lined_up_angle = 0.25;  // rad
constexpr double aimed_angle = 0.1;      // rad

/// The opponent that has the ball, where the player would run into its back or side.
const Robot* find_shielding_opponent(const Player& player) {
  const Game& game = player.game();
  const Robot* rival = game.rival();
  if (rival == nullptr || !game.is_held_by(*rival)) return nullptr;
  const Vec2 side = unit(player.position() - game.ball().position);
  return dot(side, direction(rival->heading)) < exposed_cosine ? rival : nullptr;
}

/// `run_at_ball` for a differential drive, which has to come from farther back.
void run_at_ball_differential(Player& player, Vec2 aim, double speed) {
  constexpr double run_up = 3.0;  // times its reach
  constexpr double lined_up_cosine = 0.94;
  const Robot& robot = player.robot();
  const Vec2 ball = player.game().ball().position;
  const Vec2 way = unit(ball - robot.position);
  if (dot(way, aim) < lined_up_cosine) {
    player.navigate({.destination = ball - aim * (run_up * robot.reach), .boldness = 1.0});
  } else if (dot(way, direction(robot.heading)) < lined_up_cosine) {
    player.face(angle_of(way));
  } else {
    player.drive(way * speed);
  }
}

}  // namespace

bool is_incoming(const Player& player) {
  const Game& game = player.game();
  const Ball& ball = game.ball();
  const bool held = game.rival() != nullptr && game.is_held_by(*game.rival());
  return !held && length(ball.velocity) > incoming_speed &&
         dot(player.position() - ball.position, ball.velocity) > 0.0;
}

void step_into_ball_path(Player& player, Vec2 point) {
  const Robot& robot = player.robot();
  const Mobility& mobility = robot.mobility;
  const Ball& ball = player.game().ball();
  const Vec2 along = unit(ball.velocity);
  const Vec2 way = to_frame(point - robot.position, along);
  const Vec2 own = to_frame(robot.velocity, along);
  const double closing = std::max(length(ball.velocity) - own.x, incoming_speed);
  const double time_left = (dot(point - ball.position, along) - robot.reach) / closing;

  const double needed = std::abs(way.y) / std::max(time_left, 2 * mobility.response);
  const double across =
      std::copysign(std::max(stoppable_speed(mobility, std::abs(way.y)), needed), way.y);

  // Until it is in line, little of the drive's effort is spared for motion along the line.
  double change = std::copysign(stoppable_speed(mobility, std::abs(way.x)), way.x) - own.x;
  if (std::abs(way.y) > in_line || std::abs(own.y) > stoppable_speed(mobility, in_line)) {
    const double spared = lengthwise_share * std::abs(across - own.y);
    change = std::clamp(change, -spared, spared);
  }
  player.drive(from_frame({own.x + change, across}, along));
}

void meet_ball(Player& player, Vec2 facing) {
  const Game& game = player.game();
  const Robot& robot = player.robot();
  const Ball& ball = game.ball();
  const double speed = length(ball.velocity);
  const Vec2 along = ball.velocity / speed;

  // A slanting ball skids along the front until the next tick, so it is met upstream.
  const Vec2 skid = left_of(facing) * (cross(facing, ball.velocity) * game.world().dt() / 2);
  const Vec2 front = facing * robot.reach - at_most(skid, player.kicker().width / 3);
  const Vec2 local = to_frame(robot.position + front - ball.position, along);
  const double time = local.x / std::max(speed - dot(robot.velocity, along), speed / 2);
  const double miss = std::abs(local.y + cross(along, robot.velocity) * time);
  const double sidestep = robot.mobility.acceleration * square(time) / 2 + robot.radius;

  const Rendezvous meeting = game.find_rendezvous(robot);
  const bool committed =
      time < committed_time || !meeting.reachable || meeting.time < committed_time;
  if (committed && std::min(miss, std::abs(local.y)) < sidestep) {
    step_into_ball_path(player, ball.position + along * local.x - front);
  } else {
    player.navigate({.destination = meeting.point - front, .avoid_ball = false, .boldness = 1.0});
  }
  player.face(angle_of(facing));
}

void pursue_ball(Player& player) {
  const Game& game = player.game();
  const Robot& robot = player.robot();
  const Ball& ball = game.ball();
  const Vec2 offset = ball.position - robot.position;
  const double bearing = angle_of(offset);

  if (const Robot* holder = find_shielding_opponent(player)) {
    const Vec2 goalwards = unit(game.our_goal() - ball.position);
    const Vec2 side = unit(direction(holder->heading) + goalwards * goal_side_pull);
    player.navigate({.destination = ball.position + side * tackling_range,
                     .destination_velocity = holder->velocity,
                     .facing = bearing,
                     .boldness = 1.0});
    return;
  }

  const double gap = length(offset) - robot.reach;
  if (gap > pursuit_range || !player.has_clear_way(ball.position - unit(offset) * robot.reach)) {
    const Vec2 point = game.find_rendezvous(robot).point;
    player.navigate(
        {.destination = point, .facing = bearing, .avoid_ball = false, .boldness = 1.0});
    return;
  }

  const bool faces_ball = std::abs(wrap_angle(bearing - robot.heading)) < facing_error;
  const double closing = faces_ball ? length({pickup_speed, stoppable_speed(robot.mobility, gap)})
                                    : stoppable_speed(robot.mobility, gap - standoff);
  const bool must_turn_first = robot.mobility.differential && !faces_ball;
  if (!must_turn_first) player.drive(homing_velocity(robot, ball.position, closing, ball.velocity));

  // It looks a moment ahead, or it would lag behind a ball that crosses in front of it.
  const Vec2 drift = (ball.velocity - robot.velocity) * robot.mobility.response;
  player.face(gap > standoff ? angle_of(offset + drift) : bearing);
}

void run_at_ball(Player& player, Vec2 aim, double speed) {
  const Robot& robot = player.robot();
  if (robot.mobility.differential) return run_at_ball_differential(player, aim, speed);

  const Ball& ball = player.game().ball();
  const Vec2 local = to_frame(robot.position - ball.position, -aim);  // x is behind the ball
  const double orbit_angle = angle_of(local);
  const double orbit = robot.reach + standoff;
  const double heading = angle_of(aim);
  const bool aimed = std::abs(wrap_angle(heading - robot.heading)) < aimed_angle;

  if (aimed && std::abs(orbit_angle) < lined_up_angle && local.x < 2 * orbit) {
    const double aside = std::copysign(stoppable_speed(robot.mobility, std::abs(local.y)), local.y);
    player.drive(ball.velocity + from_frame({speed, aside}, aim));
  } else if (length(local) < 2 * orbit) {
    const double next = orbit_angle - std::clamp(orbit_angle, -orbit_step, orbit_step);
    const Vec2 point = ball.position + rotated(-aim, next) * orbit;
    player.drive(settling_velocity(robot, point, ball.velocity));
  } else {
    const Vec2 point = player.game().find_rendezvous(robot).point;
    player.navigate({.destination = point - aim * orbit, .boldness = 1.0});
  }
  player.face(heading);
}

void wait_for_ball(Player& player, Vec2 target) {
  const Game& game = player.game();
  const Vec2 ball = game.focus();
  const bool takes_it = player.id() == game.taker();
  const Vec2 side = takes_it ? unit(ball - target) : unit(game.our_goal() - ball);
  const double range = takes_it ? standoff : game.limits().ball_distance;
  go_to(player, ball + side * (player.robot().reach + range), ball);
}

}  // namespace omnipitch::soccer
