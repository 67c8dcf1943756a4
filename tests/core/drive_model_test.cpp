#include "omnipitch/core/dynamics/drive_model.h"

#include "omnipitch/core/math/random.h"
#include "support/bundled_model.h"
#include "support/catch.h"

namespace omnipitch {
namespace {

constexpr double tick = 1.0 / 60;  // s

BodyState drive(const RobotSpec& spec, BodyState state, const Command& command, int ticks) {
  const DriveModel model(spec);
  for (int i = 0; i < ticks; ++i) state = model.advance(state, command, tick);
  return state;
}

/// The highest values that a robot reaches under commands far past its limits.
struct Peaks {
  double speed = 0.0;
  double acceleration = 0.0;       // from velocities
  double path_acceleration = 0.0;  // from positions, as a camera would find it
  double turn_rate = 0.0;
  double turn_acceleration = 0.0;
  double rim_speed = 0.0;
  double wheel_force = 0.0;
};

Peaks peaks_under_wild_commands(const RobotSpec& spec) {
  const DriveModel model(spec);
  const Kinematics& wheels = model.kinematics();
  Random random(7);
  Command command;
  BodyState state;
  Vec2 last_stride;
  Peaks peaks;
  const auto raise = [](double& peak, double value) { peak = std::max(peak, std::abs(value)); };

  for (int i = 0; i < 20'000; ++i) {
    if (random.chance(0.03)) {
      command = {.mode = static_cast<CommandMode>(random.bits() % 3),
                 .velocity = random.chance(0.8) ? random.in_box({5.0, 5.0}) : Vec2{},
                 .omega = random.chance(0.6) ? random.normal(15.0) : 0.0,
                 .wheels = {random.normal(3.0), random.normal(3.0), random.normal(3.0)}};
    }
    const BodyState next = model.advance(state, command, tick);
    const Twist rate{(next.velocity - state.velocity) / tick, (next.omega - state.omega) / tick};
    const Vec2 stride = next.position - state.position;
    raise(peaks.speed, length(next.velocity));
    raise(peaks.acceleration, length(rate.linear));
    raise(peaks.path_acceleration, distance(stride, last_stride) / square(tick));
    raise(peaks.turn_rate, next.omega);
    raise(peaks.turn_acceleration, rate.angular);

    const Twist local{rotated(next.velocity, -next.heading), next.omega};
    const Vec2 force = rotated(rate.linear, -next.heading) * spec.mass;
    for (std::size_t wheel = 0; wheel < wheels.wheel_count(); ++wheel) {
      const Twist& share = wheels.share(wheel);
      raise(peaks.rim_speed, wheels.rim_speed(wheel, local));
      raise(peaks.wheel_force,
            dot(share.linear, force) + share.angular * spec.inertia * rate.angular);
    }
    state = next;
    last_stride = stride;
  }
  return peaks;
}

}  // namespace

TEST_CASE("A robot told to stop rests v^2 / 2a further on, at its braking limit") {
  const RobotSpec spec = bundled_model(GENERATE("ssl", "ohio", "robocar"));
  const double heading = GENERATE(0.0, 2.0);
  const Vec2 velocity = direction(heading) * spec.limits.max_speed;

  const BodyState end = drive(spec, {.velocity = velocity, .heading = heading}, {}, 120);

  const double stopping_distance = square(spec.limits.max_speed) / (2 * spec.limits.max_braking);
  CHECK(distance(end.position, direction(heading) * stopping_distance) < 1e-9);
  CHECK(length(end.velocity) == 0.0);
}

TEST_CASE("From rest a robot covers a t^2 / 2, and then cruises at its top speed") {
  const RobotSpec spec = bundled_model("ssl");
  const auto& limits = spec.limits;
  const Command flat_out{.velocity = {0.0, -50.0}};

  CHECK_THAT(drive(spec, {}, flat_out, 30).position.y,
             WithinRel(-limits.max_acceleration * square(0.5) / 2, 1e-9));
  CHECK_THAT(
      drive(spec, {}, flat_out, 180).position.y,
      WithinRel(-3 * limits.max_speed + square(limits.max_speed) / (2 * limits.max_acceleration),
                1e-9));
}

TEST_CASE("The ideal robot takes its command at once, up to its top speed") {
  const RobotSpec spec = bundled_model("ideal");

  const BodyState end = drive(spec, {}, {.velocity = {30.0, 40.0}, .omega = 6.0}, 1);

  CHECK(distance(end.position, Vec2{0.6, 0.8} * spec.limits.max_speed * tick) < 1e-12);
  CHECK_THAT(end.heading, WithinRel(6.0 * tick, 1e-12));
}

TEST_CASE("Local, global and wheel commands for one motion drive alike") {
  const RobotSpec spec = bundled_model(GENERATE("ssl", "ohio", "robocar"));
  const BodyState start{.heading = 2.0};
  const Vec2 local{0.5, spec.is_differential() ? 0.0 : -0.4};
  const Vec2 global = rotated(local, start.heading);
  const WheelSpeeds wheels = Kinematics(spec.wheels).rim_speeds({local});

  for (const Command& command : {Command{.mode = CommandMode::Local, .velocity = local},
                                 Command{.mode = CommandMode::Global, .velocity = global},
                                 Command{.mode = CommandMode::Wheels, .wheels = wheels}}) {
    CHECK(distance(drive(spec, start, command, 60).velocity, global) < 1e-9);
  }
}

TEST_CASE("A steady local command drives a circle of radius v / omega") {
  const RobotSpec spec = bundled_model(GENERATE("ssl", "ideal", "robocar"));
  const double speed = 0.6;
  const double omega = 2.0;
  const Command command{.mode = CommandMode::Local, .velocity = {speed, 0.0}, .omega = omega};

  const BodyState end = drive(spec, {.velocity = {speed, 0.0}, .omega = omega}, command, 60);

  const Vec2 on_circle = Vec2{std::sin(omega), 1.0 - std::cos(omega)} * (speed / omega);
  CHECK(distance(end.position, on_circle) < 1e-4);
  CHECK(distance(end.velocity, direction(end.heading) * speed) < 1e-9);
}

TEST_CASE("A differential drive turns by the difference of its wheels and cannot go sideways") {
  const RobotSpec spec = bundled_model("robocar");

  const BodyState turning =
      drive(spec, {}, {.mode = CommandMode::Wheels, .wheels = {0.2, 0.5}}, 60);
  CHECK_THAT(length(turning.velocity), WithinRel(0.35, 1e-9));
  CHECK_THAT(turning.omega, WithinRel(0.3 / (2 * spec.wheels.distance), 1e-9));

  CHECK(drive(spec, {}, {.velocity = {0.0, 1.0}}, 60).position == Vec2{});
  CHECK(length(drive(spec, {.velocity = {0.0, 1.0}, .omega = 6.0}, {}, 60).velocity) == 0.0);
}

TEST_CASE("No command takes a robot past its limits, in any direction") {
  RobotSpec spec = bundled_model(GENERATE("ssl", "ohio", "robocar"));
  spec.limits.max_acceleration = spec.limits.max_braking = 1.5;
  const Limits& limits = spec.limits;
  CAPTURE(spec.name);

  const Peaks peaks = peaks_under_wild_commands(spec);

  CHECK_THAT(peaks.speed, WithinRel(limits.max_speed, 1e-9));
  CHECK_THAT(peaks.acceleration, WithinRel(limits.max_acceleration, 1e-3));
  CHECK_THAT(peaks.path_acceleration, WithinRel(limits.max_acceleration, 1e-2));
  CHECK(peaks.turn_rate <= limits.max_turn_rate + 1e-9);
  CHECK_THAT(peaks.turn_acceleration, WithinRel(limits.max_turn_acceleration, 1e-9));
}

TEST_CASE("The cones keep every wheel within its top speed and its grip, and use most of both") {
  RobotSpec spec = bundled_model(GENERATE("ssl", "ohio"));
  spec.wheels.max_speed = 1.5;
  spec.wheels.grip = GENERATE(0.3, 5.0);
  const double grip = wheel_grip(spec);

  const Peaks peaks = peaks_under_wild_commands(spec);

  CHECK(peaks.rim_speed <= spec.wheels.max_speed + 1e-9);
  CHECK(peaks.rim_speed > 0.99 * spec.wheels.max_speed);
  CHECK(peaks.wheel_force <= grip + 1e-9);
  if (spec.wheels.grip < 1.0) CHECK(peaks.wheel_force > 0.99 * grip);

  spec.limits.cones = false;
  CHECK(peaks_under_wild_commands(spec).rim_speed > 1.5 * spec.wheels.max_speed);
}

}  // namespace omnipitch
