#include "omnipitch/core/dynamics/kinematics.h"

#include "support/bundled_model.h"
#include "support/catch.h"

namespace omnipitch {

TEST_CASE("An omni wheel at angle p turns at -u sin p + v cos p + L omega") {
  const Wheels wheels = bundled_model(GENERATE("ohio", "ssl")).wheels;
  const double u = 1.2;
  const double v = -0.4;
  const double omega = 3.0;

  const WheelSpeeds speeds = Kinematics(wheels).rim_speeds({{u, v}, omega});

  for (std::size_t wheel = 0; wheel < wheels.angles.size(); ++wheel) {
    const double p = wheels.angles[wheel];
    CHECK_THAT(speeds[wheel],
               WithinAbs(-u * std::sin(p) + v * std::cos(p) + wheels.distance * omega, 1e-12));
  }
}

TEST_CASE("Rim speeds lead back to the twist that gave them") {
  const RobotSpec spec = bundled_model(GENERATE("ohio", "ssl", "robocar"));
  const Kinematics kinematics(spec.wheels);
  const Twist twist{{0.7, spec.is_differential() ? 0.0 : -0.3}, 2.0};

  const Twist back = kinematics.twist_of(kinematics.rim_speeds(twist));

  CHECK(distance(back.linear, twist.linear) < 1e-12);
  CHECK_THAT(back.angular, WithinAbs(twist.angular, 1e-12));
}

TEST_CASE("Three wheels 120 degrees apart have the cones of the paper") {
  const RobotSpec spec = bundled_model("ohio");
  const Motors& motor = spec.motors.value();
  const double top_motor_speed =
      motor.torque_constant * motor.voltage /
      (motor.torque_constant * motor.back_emf_constant + motor.resistance * motor.damping);

  const Cones cones = cones_of(spec);

  CHECK_THAT(cones.top_rim_speed,
             WithinRel(top_motor_speed * spec.wheels.radius / motor.gear_ratio, 1e-12));
  CHECK_THAT(cones.linear_load, WithinRel(2 * spec.mass / 3, 1e-12));
  CHECK_THAT(cones.angular_load, WithinRel(spec.inertia / (3 * spec.wheels.distance), 1e-12));
  CHECK_THAT(cones.wheel_force, WithinRel(spec.wheels.grip * spec.mass * gravity / 3, 1e-12));
}

}  // namespace omnipitch
