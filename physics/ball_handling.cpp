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
  const double farthest = kicker->face_distance + world.ball_spec.radius + sensor_reach;
  const Vec2 apart = ball.position - state.position;
  const bool is_near = dot(apart, apart) <= square(farthest + kicker->width);
  if (!is_near || !state.present || !ball.present) return false;

  const Vec2 offset = offset_of(ball.position, state);
  return offset.x <= farthest &&
         in_line_with_kicker(*kicker, world.ball_spec, offset, scene.ball_motion.height);
}

BallHandling::BallHandling(const World& world, std::uint64_t seed)
    : world_(world), ball_(world.ball.value_or(0)), random_(derive_seed(seed, "ball handling")) {
  passage_.catch_speeds.resize(world.bodies.size());
  for (BodyId id = 0; id < world.body_count(); ++id) {
    if (world.bodies[id].kind != BodyKind::Robot) continue;
    if (const auto& kicker = world.spec_of(id).kicker)
      players_.push_back({.id = id, .kicker = *kicker, .grip = kicker->dribbler_grip});
  }
}

const BallPassage& BallHandling::move_ball(const Scene& before, std::span<const Command> commands,
                                           Snapshot& after) {
  if (!world_.ball || !before.bodies[ball_].present) return passage_;

  for (Player& player : players_) {
    if (!senses_ball(world_, before, player.id)) {
      player.reached_ball_at.reset();
    } else if (!player.reached_ball_at) {
      player.reached_ball_at = before.time;
    }

    // An armed kicker fires as the ball arrives. Stopping the ball lets it fire on the next tick.
    const Command& command = commands[player.id];
    const bool dribbles = command.dribbler > 0.0 && player.kicker.dribbler_grip > 0.0;
    double& catch_speed = passage_.catch_speeds[player.id];
    catch_speed = dribbles ? player.kicker.max_catch_speed : 0.0;
    if (is_armed(player, command, after.scene.time)) catch_speed = unlimited;
  }

  passage_.start = before.ball(ball_);
  const bool kicked = kick(before, commands, after);
  passage_.floor = floor_under_ball(before, after.scene);

  earlier_velocity_ = passage_.start.velocity;

  Ball end = fly_or_roll();
  if (Player* holder = kicked ? nullptr : find_holder(before, commands)) {
    vary_grip(*holder, before.time);
    end = dribble(*holder, commands[holder->id].dribbler, before, after.scene);
    after.contacts.push_back({.kind = ContactKind::Hold, .body = holder->id, .other = ball_});
  }
  after.scene.bodies[ball_].position = end.position;
  after.scene.bodies[ball_].velocity = end.velocity;
  after.scene.ball_motion = end.motion;
  return passage_;
}

bool BallHandling::is_armed(const Player& player, const Command& command, double time) {
  return kick_speed(player.kicker, command) > 0.0 && time + clock_rounding >= player.charged_at;
}

/// Fires every armed kicker that has the ball. Kicks in the same tick are averaged.
bool BallHandling::kick(const Scene& before, std::span<const Command> commands, Snapshot& after) {
  Vec2 velocity;
  double climb = 0.0;
  int kicks = 0;
  for (Player& player : players_) {
    const Command& command = commands[player.id];
    if (!player.reached_ball_at || !is_armed(player, command, before.time)) continue;

    const double speed = kick_speed(player.kicker, command);
    const double level_speed = speed * std::cos(command.kick_angle);
    velocity += kick_direction(player, level_speed, before) * level_speed;
    climb += speed * std::sin(command.kick_angle);
    ++kicks;
    player.charged_at = before.time + player.kicker.recharge_time;
    after.contacts.push_back(
        {.kind = ContactKind::Kick, .body = player.id, .other = ball_, .closing_speed = speed});
  }
  if (kicks == 0) return false;

  Ball& ball = passage_.start;
  ball.velocity = velocity / kicks;
  ball.motion = {.height = ball.motion.height, .climb = climb / kicks};
  ball = struck(ball, world_.ball_spec);
  return true;
}

/// The ball's sideways speed turns a kick, but makes it no faster. `speed` is along the floor.
Vec2 BallHandling::kick_direction(const Player& player, double speed, const Scene& before) {
  const Kicker& kicker = player.kicker;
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
  const Ball& start = passage_.start;
  Ball end = advance(start, spec, world_.dt(), passage_.floor);
  if (start.motion.height <= passage_.floor) return end;

  if (const auto rebound = rebound_from_crossbar(world_, start, end)) return *rebound;
  if (spec.bounce_scatter > 0.0 && time_to_fall(start.motion, passage_.floor) <= world_.dt()) {
    end.velocity = rotated(end.velocity, random_.normal(spec.bounce_scatter));
  }
  return end;
}

/// A real dribbler's hold comes and goes, so that harder braking loses the ball more often.
void BallHandling::vary_grip(Player& holder, double time) {
  const Kicker& kicker = holder.kicker;
  if (kicker.grip_spread == 0.0 || time + clock_rounding < holder.grip_lasts_until) return;
  holder.grip = std::max(kicker.dribbler_grip + random_.normal(kicker.grip_spread),
                         weakest_grip * kicker.dribbler_grip);
  holder.grip_lasts_until = time + grip_period;
}

/// The strongest dribbler at the ball holds it. Among equals the newest does: that is a tackle.
BallHandling::Player* BallHandling::find_holder(const Scene& before,
                                                std::span<const Command> commands) {
  const BodyState& ball = before.bodies[ball_];
  Player* holder = nullptr;
  std::tuple<double, double, double> best_claim;
  for (Player& player : players_) {
    const BodyState& robot = before.bodies[player.id];
    const double grip = player.kicker.dribbler_grip * commands[player.id].dribbler;
    if (!player.reached_ball_at || grip == 0.0) continue;
    if (distance(ball.velocity, robot.velocity) > player.kicker.max_catch_speed) continue;

    const std::tuple claim{grip, *player.reached_ball_at, -distance(ball.position, robot.position)};
    if (holder == nullptr || claim > best_claim) {
      holder = &player;
      best_claim = claim;
    }
  }
  return holder;
}

/// Pulls the ball, as hard as the grip allows, to where the front will be.
Ball BallHandling::dribble(const Player& holder, double power, const Scene& before,
                           const Scene& after) const {
  const double dt = world_.dt();
  const Ball ball = before.ball(ball_);
  const BodyState& robot = after.bodies[holder.id];
  const double aside = offset_of(ball.position, before.bodies[holder.id]).y;
  const Vec2 spot{holder.kicker.face_distance + world_.ball_spec.radius + holding_gap,
                  aside - std::clamp(aside, -centring_speed * dt, centring_speed * dt)};

  const Vec2 wanted = (robot.position + rotated(spot, robot.heading) - ball.position) / dt;
  const Vec2 velocity = ball.velocity + at_most(wanted - ball.velocity, holder.grip * power * dt);
  return {.position = ball.position + velocity * dt,
          .velocity = velocity,
          .motion = {.roll_speed = length(velocity)}};
}

/// The highest top of a body or wall that the ball comes down on in this tick, or else the carpet.
double BallHandling::floor_under_ball(const Scene& before, const Scene& after) const {
  const Ball& ball = passage_.start;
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
