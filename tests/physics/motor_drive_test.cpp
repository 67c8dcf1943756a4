#include "omnipitch/core/dynamics/kinematics.h"
#include "physics/rig.h"
#include "support/catch.h"

namespace omnipitch {
namespace {

/// The `ohio` robot, or its motors on four wheels.
RobotSpec motor_robot(std::size_t wheel_count) {
  RobotSpec spec = bundled_model("ohio");
  if (wheel_count == 4) spec.wheels.angles = bundled_model("ssl").wheels.angles;
  return spec;
}

/// Nothing stands between a command and the wheel loops.
RobotSpec unshielded(RobotSpec spec, double grip) {
  spec.limits = {.max_speed = 100.0,
                 .max_acceleration = unlimited,
                 .max_braking = unlimited,
                 .max_turn_rate = 1000.0,
                 .max_turn_acceleration = unlimited,
                 .cones = false};
  spec.wheels.grip = grip;
  return spec;
}

/// A motor's figures at the rim, straight from the paper's equation.
struct AtRim {
  explicit AtRim(const RobotSpec& spec) {
    const Motors& m = spec.motors.value();
    const double n_over_r = m.gear_ratio / spec.wheels.radius;
    mass = square(n_over_r) * m.inertia;
    drag = square(n_over_r) * (m.torque_constant * m.back_emf_constant / m.resistance + m.damping);
    stall_force = n_over_r * m.torque_constant * m.voltage / m.resistance;
  }
  double mass;         // kg
  double drag;         // N s/m
  double stall_force;  // N
};

}  // namespace

TEST_CASE("At full voltage a motor settles at kt E / (kt ke + R b)") {
  Rig rig;
  const RobotSpec spec = unshielded(motor_robot(GENERATE(3, 4)), unlimited);
  const Motors& m = spec.motors.value();
  const BodyId robot = rig.add_robot(spec);
  rig.commands[robot] = {.omega = 1000.0};

  rig.run(3.0);

  const double motor_speed = m.torque_constant * m.voltage /
                             (m.torque_constant * m.back_emf_constant + m.resistance * m.damping);
  CHECK_THAT(rig.onboard(robot).wheels[0] / spec.wheels.radius * m.gear_ratio,
             WithinRel(motor_speed, 1e-6));
}

TEST_CASE("With saturated motors the robot gathers speed with the coupled model's time constant") {
  Rig rig;
  const RobotSpec spec = unshielded(motor_robot(3), unlimited);
  const AtRim motor(spec);
  const BodyId robot = rig.add_robot(spec);
  const double time = 0.1;

  SECTION("forwards, where J'J is 3/2 and two wheels push at 30 degrees") {
    rig.commands[robot] = {.mode = CommandMode::Local, .velocity = {4.0, 0.0}};
    rig.run(time);
    const double top_speed = std::sqrt(3.0) * motor.stall_force / (1.5 * motor.drag);
    const double time_constant = (spec.mass + 1.5 * motor.mass) / (1.5 * motor.drag);
    CHECK_THAT(rig.body(robot).velocity.x,
               WithinRel(top_speed * (1 - std::exp(-time / time_constant)), 0.01));
  }
  SECTION("on the spot, where J'J is 3 L^2") {
    rig.commands[robot] = {.omega = 1000.0};
    rig.run(time);
    const double coupling = 3 * square(spec.wheels.distance);
    const double top_rate = motor.stall_force / motor.drag / spec.wheels.distance;
    const double time_constant = (spec.inertia + coupling * motor.mass) / (coupling * motor.drag);
    CHECK_THAT(rig.body(robot).omega,
               WithinRel(top_rate * (1 - std::exp(-time / time_constant)), 0.01));
  }
}

TEST_CASE("Past their grip the wheels spin, and friction alone drives the robot") {
  Rig rig;
  const double grip = 0.2;
  const RobotSpec spec = unshielded(motor_robot(3), grip);
  const BodyId robot = rig.add_robot(spec);
  rig.commands[robot] = {.velocity = {2.0, 0.0}};

  rig.run(0.5);

  const double acceleration = std::sqrt(3.0) * grip * gravity / 3;  // two wheels at 30 degrees
  CHECK_THAT(rig.body(robot).velocity.x, WithinRel(0.5 * acceleration, 0.01));
  CHECK_THAT(rig.onboard(robot).wheels[2], WithinRel(2.0 * std::sqrt(3.0) / 2, 0.01));
}

TEST_CASE("The wheel loops bring each wheel to its commanded speed") {
  Rig rig;
  const RobotSpec spec = motor_robot(GENERATE(3, 4));
  const BodyId robot = rig.add_robot(spec);
  const Twist wanted{{0.8, -0.5}, GENERATE(0.0, 1.5)};
  const WheelSpeeds speeds = Kinematics(spec.wheels).rim_speeds(wanted);
  rig.commands[robot] = {.mode = CommandMode::Wheels, .wheels = speeds};

  rig.run(2.0);

  for (std::size_t wheel = 0; wheel < max_wheels; ++wheel) {
    CHECK_THAT(rig.onboard(robot).wheels[wheel], WithinAbs(speeds[wheel], 0.001));
  }
  const BodyState& state = rig.body(robot);
  CHECK(distance(rotated(state.velocity, -state.heading), wanted.linear) < 0.001);
  CHECK_THAT(state.omega, WithinAbs(wanted.angular, 0.001));
}

TEST_CASE("Without the integral term a wheel falls short by the share that its drag takes") {
  Rig rig;
  RobotSpec spec = motor_robot(3);
  Motors& motors = spec.motors.value();
  motors.integral_gain = 0.0;
  const BodyId robot = rig.add_robot(spec);
  rig.commands[robot] = {.velocity = {1.0, 0.0}};

  rig.run(2.0);

  const AtRim motor(spec);
  const double gain = motors.proportional_gain * motor.stall_force / motors.voltage;
  CHECK_THAT(rig.body(robot).velocity.x, WithinRel(gain / (gain + motor.drag), 1e-6));
}

TEST_CASE("Within the cones a motor robot keeps near its limits, and comes exactly to rest") {
  Rig rig;
  const RobotSpec spec = motor_robot(GENERATE(3, 4));
  const Limits& limits = spec.limits;
  const BodyId robot = rig.add_robot(spec);
  const Vec2 along = direction(GENERATE(0.0, 0.5, pi / 2));
  double top_speed = 0.0;
  double top_acceleration = 0.0;
  Vec2 last_velocity;
  const auto watch = [&] {
    const Vec2 velocity = rig.body(robot).velocity;
    top_speed = std::max(top_speed, length(velocity));
    top_acceleration =
        std::max(top_acceleration, distance(velocity, last_velocity) * rig.world.tick_rate);
    last_velocity = velocity;
  };

  for (const double speed : {10.0, -10.0, 10.0}) {
    rig.commands[robot] = {.velocity = along * speed};
    rig.run(2.0, watch);
  }
  const Vec2 braking_from = rig.body(robot).position;
  rig.commands[robot] = {};
  rig.run(3.0, watch);

  CHECK_THAT(top_speed, WithinRel(limits.max_speed, 0.02));
  CHECK_THAT(top_acceleration, WithinRel(limits.max_acceleration, 0.05));
  CHECK_THAT(distance(rig.body(robot).position, braking_from),
             WithinAbs(square(limits.max_speed) / (2 * limits.max_braking), 0.02));
  CHECK(rig.body(robot).velocity == Vec2{});
}

TEST_CASE("Against a wall the wheels slip, and the encoders do not show that the robot is stuck") {
  Rig rig;
  const RobotSpec spec = motor_robot(3);
  rig.add_wall({.line = {{0.5, -1.0}, {0.5, 1.0}}});
  const BodyId robot = rig.add_robot(spec);
  rig.commands[robot] = {.velocity = {1.0, 0.0}};

  rig.run(2.0);

  CHECK_THAT(rig.body(robot).position.x, WithinAbs(0.5 - spec.radius, 0.002));
  CHECK_THAT(Kinematics(spec.wheels).twist_of(rig.onboard(robot).wheels).linear.x,
             WithinRel(1.0, 0.01));
}

}  // namespace omnipitch
