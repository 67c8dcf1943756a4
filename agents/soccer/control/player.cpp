#include "omnipitch/agents/soccer/control/player.h"

#include <algorithm>

#include "omnipitch/agents/soccer/control/grip.h"
#include "omnipitch/agents/soccer/control/steering.h"

namespace omnipitch::soccer {
namespace {

constexpr double close_range = 0.6;         // m within which a clear way needs no navigator
constexpr double replan_period = 0.05;      // s between calls to the navigator
constexpr std::size_t large_team = 8;       // robots
constexpr double play_range = 1.5;          // m from the ball
constexpr double replan_distance = 0.25;    // m that the destination may move before an early call
constexpr double zone_clearance = 0.015;    // m
constexpr double passing_clearance = 0.02;  // m from a body beside the way
constexpr double crash_speed_share = 0.5;   // of the crash speed at which it may meet a robot
constexpr double near_miss = 0.04;          // m between hulls
constexpr double kick_speed_share = 0.97;   // of the ball's speed limit
constexpr double dribble_limit_share =
    0.9;                                 // of the dribbling limit, at which it lets go regardless
constexpr double release_time = 0.15;    // s from letting go until there is a gap
constexpr double contact_gap = 0.02;     // m from the hull within which the ball counts as carried
constexpr double backing_speed = 0.4;    // m/s
constexpr double skidding_speed = 0.1;   // m/s
constexpr double groping_time = 1.5;     // s
constexpr double backing_time = 0.4;     // s
constexpr double standing_speed = 0.03;  // m/s

constexpr Kicker no_kicker{.max_kick_speed = 0.0, .max_chip_speed = 0.0, .dribbler_grip = 0.0};

/// `velocity` with no more than `limit` of it along the unit vector `way`.
Vec2 limited_along(Vec2 velocity, Vec2 way, double limit) {
  return velocity - way * std::max(0.0, dot(velocity, way) - limit);
}

}  // namespace

Player::Player(const Briefing& briefing, const Game& game, const Estimator& estimator,
               std::size_t seat)
    : game_(game),
      estimator_(estimator),
      seat_(seat),
      robot_(game.robot(briefing.own[seat].id)),
      kicker_(briefing.world.spec_of(robot_.id).kicker.value_or(no_kicker)),
      navigator_(briefing, robot_.id) {}

void Player::begin_tick() {
  command_ = {};
  constraints_.update(game_, robot_);

  const Vec2 ball = game_.ball().position;
  const double gap = distance(position(), ball) - robot_.radius - game_.world().ball_spec.radius;
  if (gap > contact_gap) {
    dribble_start_.reset();
    letting_go_ = false;
  } else if (!dribble_start_) {
    dribble_start_ = ball;
  }
}

Command Player::end_tick() {
  const MatchState& match = game_.now().match;
  if (!robot_.present || match.play == Play::Halt) return {};

  const bool is_limited = match.stage != Stage::Practice && match.play != Play::BallPlacement;
  const double overrun = length(robot_.velocity) * release_time;
  if (is_limited && carried() + overrun > dribble_limit_share * match.limits.dribble_distance)
    let_go();
  if (letting_go_) {
    // An opponent may be pushing the ball after it.
    const Vec2 away = unit(position() - game_.ball().position);
    const double chased = std::max(0.0, dot(game_.ball().velocity, away));
    drive(away * (backing_speed + chased));
    command_.dribbler = 0.0;
  }
  if (is_under_ball()) drive_off_ball(robot_.mobility.speed);
  if (game_.world().camera) back_off_if_groping();
  if (!may_play_ball()) command_.dribbler = command_.kick_speed = 0.0;
  if (has_ball() && command_.dribbler > 0.0) keep_within_grip();
  if (is_skidding_into_area()) command_.velocity = {};
  return command_;
}

/// A drive that also steers brakes less hard, so at the last moment it must do nothing else.
bool Player::is_skidding_into_area() const {
  if (game_.set_piece() || length(robot_.velocity) < skidding_speed) return false;
  const Zone& area = game_.their_area();
  const Vec2 rest = stopping_point(robot_) + robot_.velocity * game_.world().dt();
  return area.gap_to(rest) < std::min(robot_.radius + zone_clearance, area.gap_to(position()));
}

/// Straight away from the ball, or else along the zone or wall that bars that.
void Player::drive_off_ball(double speed) {
  const Vec2 away = unit(position() - game_.ball().position) * speed;
  const Vec2 allowed = limit_to_legal_area(away);
  drive(allowed == away ? away : unit(allowed, unit(left_of(away))) * speed);
}

/// A camera can be wrong about a ball that lies on the robot's rim or is hidden beside it. Backing
/// off drops it, or brings it into view.
void Player::back_off_if_groping() {
  const double time = game_.now().time;
  const double waited = time - groping_since_.value_or(time);
  if (waited > groping_time && waited < groping_time + backing_time) {
    return drive_off_ball(2 * backing_speed);
  }
  const bool gropes = dribble_start_ && command_.dribbler > 0.0 && kicker_.dribbler_grip > 0.0 &&
                      !has_ball() && waited <= groping_time;
  groping_since_ = gropes ? std::optional(time - waited) : std::nullopt;
}

/// The rules go first: it drops the ball rather than crash or enter a zone.
void Player::keep_within_grip() {
  const double grip = dependable_grip(kicker_);
  if (grip == 0.0 || grip >= robot_.mobility.braking || robot_.mobility.differential) return;
  const Vec2 velocity =
      velocity_within_grip(robot_, {command_.velocity, command_.omega}, grip, game_.world().dt());
  command_.velocity = limit_to_legal_area(limit_closing_speed(velocity));
}

double Player::carrying_speed(double range) const {
  Mobility laden = robot_.mobility;
  if (kicker_.dribbler_grip > 0.0)
    laden.braking = std::min(laden.braking, dependable_grip(kicker_));
  return stoppable_speed(laden, range);
}

/// A chip can come to lie on top of a robot. A camera gives no height, but shows it inside the
/// hull.
bool Player::is_under_ball() const {
  const Ball& ball = game_.ball();
  const double ball_radius = game_.world().ball_spec.radius;
  const bool raised = ball.motion.height >= game_.world().bodies[id()].height;
  // It stands well clear of a ball that rests up there, or two robots could take turns to bear it.
  const double clearance = ball.motion.climb == 0.0 ? robot_.radius : 0.0;
  const double range =
      raised ? robot_.radius + ball_radius + clearance : robot_.reach - ball_radius;
  return !has_ball() && distance(position(), ball.position) < range &&
         length(ball.velocity) < 2 * backing_speed;
}

double Player::carried() const {
  return dribble_start_ ? distance(*dribble_start_, game_.ball().position) : 0.0;
}

bool Player::has_clear_way(Vec2 point) const {
  const Segment way{position(), point};
  const auto bars = [&](const Zone& zone) { return zone.is_within(robot_.radius / 2, way); };
  if (std::ranges::any_of(constraints_.keep_out, bars)) return false;

  const World& world = game_.world();
  const bool near_goals =
      std::max(std::abs(way.from.x), std::abs(point.x)) > world.pitch.length / 2 - robot_.radius;
  for (const Wall& wall : world.walls) {
    const bool matters =
        wall.kind == WallKind::Inner || (wall.kind == WallKind::Goal && near_goals);
    if (matters && distance(wall.line, way) < robot_.radius) return false;
  }

  const Vec2 ahead = point - position();
  for (BodyId other = 0; other < world.body_count(); ++other) {
    const BodyState& body = game_.now().body(other);
    if (other == id() || other == world.ball || !body.present) continue;
    if (dot(body.position - position(), ahead) <= 0.0) continue;
    const Vec2 miss = nearest_point(way, body.position) - body.position;
    if (dot(miss, miss) < square(robot_.radius + world.bodies[other].radius - passing_clearance)) {
      return false;
    }
  }
  return true;
}

bool Player::is_clear_of_ball(Vec2 point) const {
  return distance(Segment{position(), point}, game_.ball().position) >
         robot_.radius + game_.world().ball_spec.radius + passing_clearance;
}

Vec2 Player::out_of_zones(Vec2 point) const {
  for (const Zone& zone : constraints_.keep_out) {
    const double depth = robot_.radius + zone_clearance - zone.gap_to(point);
    if (depth > 0.0) point += zone.outward(point) * depth;
  }
  return point;
}

void Player::navigate(MoveRequest request) {
  request.keep_out = constraints_.keep_out;
  request.max_speed = std::min(request.max_speed, constraints_.max_speed);
  if (robot_.mobility.differential || request.target || request.arrival_velocity != Vec2{}) {
    const Command motion = navigator_.steer(estimator_, request);
    command_.mode = motion.mode;
    command_.velocity = motion.velocity;
    command_.omega = motion.omega;
    return;
  }

  const Vec2 point = out_of_zones(request.destination);
  const bool is_close = distance(position(), point) < close_range &&
                        (!request.avoid_ball || is_clear_of_ball(point)) && has_clear_way(point);
  if (is_close) {
    const Vec2 velocity = settling_velocity(robot_, point, request.destination_velocity);
    drive(at_most(velocity, request.max_speed));
  } else {
    follow_navigator(request);
  }
  if (request.facing) face(*request.facing);
}

/// The navigator is most of a team's cost, so the players call it on different ticks. In a large
/// team, those that are away from the play call it half as often.
void Player::follow_navigator(const MoveRequest& request) {
  const std::uint64_t tick = game_.now().tick;
  const bool is_relaxed =
      game_.mates().size() > large_team && distance(position(), game_.focus()) > play_range;
  const double period = is_relaxed ? 2 * replan_period : replan_period;
  const auto stride =
      static_cast<std::uint64_t>(std::max(1L, std::lround(period / game_.world().dt())));
  const bool holds = cached_plan_ && cached_plan_->tick + 1 == tick &&
                     (tick + seat_) % stride != 0 &&
                     distance(cached_plan_->destination, request.destination) < replan_distance;
  if (!holds) cached_plan_ = {request.destination, navigator_.steer(estimator_, request).velocity};
  cached_plan_->tick = tick;
  command_.velocity = limit_closing_speed(at_most(cached_plan_->velocity, request.max_speed));
}

/// Slows the approach to each robot that it is on course to meet.
Vec2 Player::limit_closing_speed(Vec2 velocity) const {
  const Mobility& mobility = robot_.mobility;
  const double touching_speed = crash_speed_share * game_.limits().crash_speed;
  for (const auto team : {game_.opponents(), game_.mates()}) {
    for (const Robot* other : team) {
      const Vec2 offset = other->position - position();
      const Vec2 relative = robot_.velocity - other->velocity;
      const double contact = robot_.radius + other->radius;
      if (dot(relative, offset) <= 0.0) continue;
      if (square(cross(relative, offset)) > square(contact + near_miss) * dot(relative, relative))
        continue;

      const Vec2 way = unit(offset);
      const double closing =
          length({touching_speed, stoppable_speed(mobility, length(offset) - contact)});
      velocity = limited_along(velocity, way, std::max(0.0, closing + dot(other->velocity, way)));
    }
  }
  return velocity;
}

Vec2 Player::limit_to_legal_area(Vec2 velocity) const {
  const Mobility& mobility = robot_.mobility;
  for (const Zone& zone : constraints_.keep_out) {
    const double gap = zone.gap_to(position()) - robot_.radius;
    if (gap > square(mobility.speed) / mobility.braking) continue;
    const double limit = std::copysign(stoppable_speed(mobility, std::abs(gap)), gap);
    velocity = limited_along(velocity, -zone.outward(position()), limit);
  }

  const Vec2 walls = game_.pitch().outer_corner() - Vec2{robot_.reach, robot_.reach};
  const auto short_of = [&](double wall, double at, double speed) {
    const double gap = wall - (speed > 0.0 ? at : -at);
    return std::copysign(std::min(std::abs(speed), stoppable_speed(mobility, gap)), speed);
  };
  return {short_of(walls.x, position().x, velocity.x), short_of(walls.y, position().y, velocity.y)};
}

void Player::drive(Vec2 velocity) {
  velocity = at_most(limit_to_legal_area(limit_closing_speed(velocity)), constraints_.max_speed);
  command_.mode = CommandMode::Global;
  command_.velocity = velocity;
  if (!robot_.mobility.differential || length(velocity) < standing_speed) return;

  // It drives the part that lies along its heading, forwards or backwards, and turns to the rest.
  const bool backwards = dot(velocity, direction(robot_.heading)) < 0.0;
  command_.omega = turn_rate_towards(robot_, angle_of(backwards ? -velocity : velocity));
}

void Player::face(double heading) {
  const Mobility& mobility = robot_.mobility;
  const double speed = length(command_.velocity);
  if (mobility.differential && speed >= standing_speed) return;

  // Turning takes only what speed leaves of the wheels, and must not fling the ball off.
  double limit = std::max(mobility.rim_speed - speed, mobility.rim_speed / 4) / mobility.lever;
  if (has_ball() && kicker_.dribbler_grip > 0.0) {
    limit = std::min(limit, turn_rate_with_ball(robot_, dependable_grip(kicker_)));
  }
  command_.omega = std::clamp(turn_rate_towards(robot_, heading), -limit, limit);
}

void Player::arm_kicker(double speed, double angle) {
  command_.kick_speed = std::min(speed, kick_speed_share * game_.limits().ball_speed);
  command_.kick_angle = angle;
}

}  // namespace omnipitch::soccer
