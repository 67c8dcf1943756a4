#include "omnipitch/physics/ball_handling.h"

#include <algorithm>
#include <tuple>

#include "omnipitch/core/dynamics/ball.h"
#include "omnipitch/physics/crossbar.h"

namespace omnipitch {
namespace {

constexpr double sensor_reach = 0.01;    // m in front of the face
constexpr double holding_gap = 0.001;    // m between a held ball and the face
constexpr double centring_speed = 0.1;   // m/s at which a dribbler draws the ball to its middle
constexpr double grip_period = 0.2;      // s for which one draw of a varying grip holds
constexpr double weakest_grip = 0.1;     // share of the mean grip
constexpr double clock_rounding = 1e-9;  // s

/// The speed that the kicker gives for this command; 0 if it cannot do that kind of kick.
double kick_speed(const Kicker& kicker, const Command& command) {
  return std::min(command.kick_speed,
                  command.kick_angle > 0.0 ? kicker.max_chip_speed : kicker.max_kick_speed);
}

Vec2 offset_of(Vec2 point, const BodyState& robot) {
  return to_frame(point - robot.position, direction(robot.heading));
}

/// In m ahead of the robot's centre, for the ball's centre.
double sensor_range(const Kicker& kicker, const BallSpec& ball) {
  return kicker.face_distance + ball.radius + sensor_reach;
}

}  // namespace

bool in_line_with_kicker(const Kicker& kicker, const BallSpec& ball, Vec2 offset, double height) {
  return offset.x > kicker.face_distance && std::abs(offset.y) <= kicker.width / 2 &&
         height <= ball.radius;
}

bool senses_ball(const World& world, const Scene& scene, BodyId robot) {
  const std::optional<Kicker>& kicker = world.spec_of(robot).kicker;
  if (!world.ball || !kicker) return false;

  const BodyState& state = scene.bodies[robot];
  const BodyState& ball = scene.bodies[*world.ball];
  const double farthest = sensor_range(*kicker, world.ball_spec);
  const Vec2 apart = ball.position - state.position;
  const bool is_near = dot(apart, apart) <= square(farthest + kicker->width);
  if (!is_near || !state.present || !ball.present) return false;

  const Vec2 offset = offset_of(ball.position, state);
  return offset.x <= farthest &&
         in_line_with_kicker(*kicker, world.ball_spec, offset, scene.ball_motion.height);
}

BallHandling::BallHandling(const World& world, std::uint64_t seed)
    : world_(world),
      ball_(world.ball.value_or(0)),
      kickers_(world.ball ? world.bodies.size() : 0),
      random_(derive_seed(seed, "ball handling")) {
  for (const RobotSpec& spec : world.models) {
    if (!spec.kicker) continue;
    widest_reach_ =
        std::max(widest_reach_, sensor_range(*spec.kicker, world.ball_spec) + spec.kicker->width);
  }
}

void BallHandling::move_ball(const Scene& before, std::span<const Command> commands,
                             Snapshot& after) {
  if (!world_.ball || !before.bodies[ball_].present) return;
  commands_ = commands;
  end_time_ = after.scene.time;
  find_players(before);

  start_ = before.ball(ball_);
  const bool kicked = kick(before, after);
  floor_ = floor_under_ball(before, after.scene);
  earlier_velocity_ = start_.velocity;

  Ball end = fly_or_roll();
  if (const auto holder = kicked ? std::nullopt : find_holder(before)) {
    end = dribble(*holder, grip_of(*holder, before.time), before, after.scene);
    after.contacts.push_back({.kind = ContactKind::Hold, .body = *holder, .other = ball_});
  }
  after.scene.bodies[ball_].position = end.position;
  after.scene.bodies[ball_].velocity = end.velocity;
  after.scene.ball_motion = end.motion;
}

double BallHandling::height_after(double seconds) const {
  if (start_.motion.height == 0.0 && start_.motion.climb == 0.0) return 0.0;
  return advance(start_, world_.ball_spec, seconds, floor_).motion.height;
}

/// An armed kicker fires as the ball arrives. Stopping the ball lets it fire on the next tick.
double BallHandling::catch_speed(BodyId robot) const {
  if (is_armed(robot, end_time_)) return unlimited;
  const Kicker& kicker = kicker_of(robot);
  const bool dribbles = commands_[robot].dribbler > 0.0 && kicker.dribbler_grip > 0.0;
  return dribbles ? kicker.max_catch_speed : 0.0;
}

const Kicker& BallHandling::kicker_of(BodyId robot) const {
  return *world_.spec_of(robot).kicker;  // NOLINT(bugprone-unchecked-optional-access)
}

bool BallHandling::is_armed(BodyId robot, double time) const {
  return kick_speed(kicker_of(robot), commands_[robot]) > 0.0 &&
         time + clock_rounding >= kickers_[robot].charged_at;
}

void BallHandling::find_players(const Scene& before) {
  std::erase_if(at_ball_,
                [&](const Player& player) { return !senses_ball(world_, before, player.id); });
  const Vec2 ball = before.bodies[ball_].position;
  const double reach_squared = square(widest_reach_);
  for (const BodyState& body : before.bodies) {
    const Vec2 apart = body.position - ball;
    if (dot(apart, apart) > reach_squared) continue;
    const auto id = static_cast<BodyId>(&body - before.bodies.data());
    if (world_.bodies[id].kind != BodyKind::Robot) continue;

    const auto place = std::ranges::lower_bound(at_ball_, id, {}, &Player::id);
    const bool is_listed = place != at_ball_.end() && place->id == id;
    if (!is_listed && senses_ball(world_, before, id)) {
      at_ball_.insert(place, {.id = id, .reached_ball_at = before.time});
    }
  }
}

/// Fires every armed kicker that has the ball. Kicks in the same tick are averaged.
bool BallHandling::kick(const Scene& before, Snapshot& after) {
  Vec2 velocity;
  double climb = 0.0;
  int kicks = 0;
  for (const Player& player : at_ball_) {
    if (!is_armed(player.id, before.time)) continue;

    const Command& command = commands_[player.id];
    const Kicker& kicker = kicker_of(player.id);
    const double speed = kick_speed(kicker, command);
    const double level_speed = speed * std::cos(command.kick_angle);
    velocity += kick_direction(player, level_speed, before) * level_speed;
    climb += speed * std::sin(command.kick_angle);
    ++kicks;
    kickers_[player.id].charged_at = before.time + kicker.recharge_time;
    after.contacts.push_back(
        {.kind = ContactKind::Kick, .body = player.id, .other = ball_, .closing_speed = speed});
  }
  if (kicks == 0) return false;

  start_.velocity = velocity / kicks;
  start_.motion = {.height = start_.motion.height, .climb = climb / kicks};
  start_ = struck(start_, world_.ball_spec);
  return true;
}

/// The ball's sideways speed turns a kick, but makes it no faster. `speed` is along the floor.
Vec2 BallHandling::kick_direction(const Player& player, double speed, const Scene& before) {
  const Kicker& kicker = kicker_of(player.id);
  const double heading = before.bodies[player.id].heading;
  const Vec2 aim =
      direction(kicker.scatter > 0.0 ? heading + random_.normal(kicker.scatter) : heading);
  if (kicker.side_carry == 0.0) return aim;

  const Vec2 now = before.bodies[ball_].velocity;
  const Vec2 arrival =
      player.reached_ball_at == before.time ? earlier_velocity_.value_or(now) : now;
  const double sideways = kicker.side_carry * cross(direction(heading), arrival);
  return unit(from_frame({speed, sideways}, aim), aim);
}

/// The ball after a tick on its own.
Ball BallHandling::fly_or_roll() {
  const BallSpec& spec = world_.ball_spec;
  Ball end = advance(start_, spec, world_.dt(), floor_);
  if (start_.motion.height <= floor_) return end;

  if (const auto rebound = rebound_from_crossbar(world_, start_, end)) return *rebound;
  if (spec.bounce_scatter > 0.0 && time_to_fall(start_.motion, floor_) <= world_.dt()) {
    end.velocity = rotated(end.velocity, random_.normal(spec.bounce_scatter));
  }
  return end;
}

/// The strongest dribbler at the ball holds it. Among equals the newest does: that is a tackle.
std::optional<BodyId> BallHandling::find_holder(const Scene& before) const {
  const BodyState& ball = before.bodies[ball_];
  std::optional<BodyId> holder;
  std::tuple<double, double, double> best_claim;
  for (const Player& player : at_ball_) {
    const BodyState& robot = before.bodies[player.id];
    const Kicker& kicker = kicker_of(player.id);
    const double grip = kicker.dribbler_grip * commands_[player.id].dribbler;
    if (grip == 0.0 || distance(ball.velocity, robot.velocity) > kicker.max_catch_speed) continue;

    const std::tuple claim{grip, player.reached_ball_at, -distance(ball.position, robot.position)};
    if (!holder || claim > best_claim) {
      holder = player.id;
      best_claim = claim;
    }
  }
  return holder;
}

/// In m/s^2. A real dribbler's hold comes and goes, so harder braking loses the ball more often.
double BallHandling::grip_of(BodyId holder, double time) {
  const Kicker& kicker = kicker_of(holder);
  const double power = commands_[holder].dribbler;
  if (kicker.grip_spread == 0.0) return kicker.dribbler_grip * power;

  KickerState& state = kickers_[holder];
  if (time + clock_rounding >= state.grip_lasts_until) {
    state.grip = std::max(kicker.dribbler_grip + random_.normal(kicker.grip_spread),
                          weakest_grip * kicker.dribbler_grip);
    state.grip_lasts_until = time + grip_period;
  }
  return state.grip * power;
}

/// Pulls the ball, as hard as the grip allows, to where the front will be.
Ball BallHandling::dribble(BodyId holder, double grip, const Scene& before,
                           const Scene& after) const {
  const double dt = world_.dt();
  const Ball ball = before.ball(ball_);
  const BodyState& robot = after.bodies[holder];
  const double aside = offset_of(ball.position, before.bodies[holder]).y;
  const Vec2 spot{kicker_of(holder).face_distance + world_.ball_spec.radius + holding_gap,
                  aside - std::clamp(aside, -centring_speed * dt, centring_speed * dt)};

  const Vec2 wanted = (robot.position + rotated(spot, robot.heading) - ball.position) / dt;
  const Vec2 velocity = ball.velocity + at_most(wanted - ball.velocity, grip * dt);
  return {.position = ball.position + velocity * dt,
          .velocity = velocity,
          .motion = {.roll_speed = length(velocity)}};
}

/// The highest top of a body or wall that the ball comes down on in this tick, or else the carpet.
double BallHandling::floor_under_ball(const Scene& before, const Scene& after) const {
  const Ball& ball = start_;
  if (ball.motion.height == 0.0) return 0.0;

  double floor = 0.0;
  const auto try_top = [&](const Wall& solid, Vec2 velocity) {
    if (solid.height <= floor || solid.height > ball.motion.height) return;
    const double time = time_to_fall(ball.motion, solid.height);
    const Vec2 landing = ball.position + (ball.velocity - velocity) * time;
    if (time <= world_.dt() && solid.gap_to(landing) < world_.ball_spec.radius) {
      floor = solid.height;
    }
  };
  const double reach = length(ball.velocity) * world_.dt() + world_.ball_spec.radius;
  world_.for_each_wall_near(ball.position, reach, [&](const Wall& wall) { try_top(wall, {}); });
  for (BodyId id = 0; id < world_.body_count(); ++id) {
    if (id == ball_ || !before.bodies[id].present) continue;
    const Body& body = world_.bodies[id];
    const Vec2 centre = before.bodies[id].position;
    try_top({.line = {centre, centre}, .thickness = 2 * body.radius, .height = body.height},
            (after.bodies[id].position - centre) * world_.tick_rate);
  }
  return floor;
}

}  // namespace omnipitch
