#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "omnipitch/core/math/vec2.h"

namespace omnipitch {

inline constexpr std::size_t max_wheels = 4;

/// Rim speeds in m/s, in the order of the model's wheels; the rest are 0.
/// An omni wheel's positive speed turns the robot counter-clockwise.
/// A differential drive has left, then right, both positive forwards.
using WheelSpeeds = std::array<double, max_wheels>;

enum class WheelLayout : std::uint8_t { Omni, Differential };

/// What may be asked of a robot. Any of them may be `unlimited`, except the two speeds.
struct Limits {
  double max_speed = 3.0;               // m/s
  double max_acceleration = 3.0;        // m/s^2
  double max_braking = 3.0;             // m/s^2, straight against the motion
  double max_turn_rate = 20.0;          // rad/s
  double max_turn_acceleration = 50.0;  // rad/s^2
  bool cones = true;                    // also stay within what the wheels can do

  friend bool operator==(const Limits&, const Limits&) = default;
};

struct Wheels {
  WheelLayout layout = WheelLayout::Omni;
  std::vector<double> angles;    // rad from forward, 3 or 4; a differential drive has none
  double distance = 0.08;        // m from the robot's centre
  double radius = 0.025;         // m
  double max_speed = unlimited;  // m/s at the rim; motors may allow less
  double grip = unlimited;       // friction coefficient along the rolling direction

  friend bool operator==(const Wheels&, const Wheels&) = default;
};

/// One DC motor for each wheel, with a PI loop on the rim speed.
struct Motors {
  double voltage = 24.0;              // V, the supply
  double resistance = 7.9;            // ohm
  double torque_constant = 0.0255;    // N m/A
  double back_emf_constant = 0.0255;  // V s/rad
  double inertia = 4.6e-6;            // kg m^2, motor and load as seen at the motor
  double damping = 1e-6;              // N m s/rad, likewise
  double gear_ratio = 10.0;           // motor turns for each wheel turn
  double proportional_gain = 200.0;   // V per m/s of error
  double integral_gain = 1000.0;      // V per m of accumulated error
  double control_rate = 480.0;        // Hz, rounded up to a whole number of cycles a tick

  friend bool operator==(const Motors&, const Motors&) = default;
};

/// A flat front with a ball sensor, a kicker, a chipper and a dribbler.
struct Kicker {
  double face_distance = 0.0715;  // m from the centre to the flat front
  double width = 0.07;            // m of the front on which the ball is sensed, kicked and held
  double restitution = 0.2;       // of the ball on the front
  double max_kick_speed = 7.5;    // m/s; 0 without a kicker
  double max_chip_speed = 5.5;    // m/s; 0 without a chipper
  double recharge_time = 0.2;     // s between kicks
  double dribbler_grip = 15.0;    // m/s^2 that it can give the ball; 0 without a dribbler
  double max_catch_speed = 4.5;   // m/s; a faster ball rebounds from a running dribbler
  double scatter = 0.0;           // rad, standard deviation of a kick's direction
  double side_carry = 0.0;        // share of the ball's sideways speed that a kick keeps
  double grip_spread = 0.0;       // m/s^2, standard deviation of the grip from moment to moment
  double slip_loss = 0.0;  // share of the ball's sideways speed lost in a rebound from the front

  friend bool operator==(const Kicker&, const Kicker&) = default;
};

/// A range finder on the hull, looking outwards.
struct Sonar {
  double angle = 0.0;  // rad from forward
  double range = 2.0;  // m; also the reading when there is no echo
  double beam = 0.0;   // rad, full width; 0 is a single ray

  friend bool operator==(const Sonar&, const Sonar&) = default;
};

/// A planar laser scanner. Its beams are spread evenly over the field of view, from right to left.
struct Lidar {
  std::uint32_t beams = 720;
  double field_of_view = 1.5 * pi;  // rad, centred on forward
  double range = 10.0;              // m; a beam that meets nothing so near reads `unlimited`
  double rate = 30.0;               // Hz; no more than the tick rate counts
  double noise = 0.0;               // m, the standard deviation of a reading
  double x = 0.0;                   // m ahead of the robot's centre
  double y = 0.0;                   // m to its left

  [[nodiscard]] bool is_all_round() const { return field_of_view > 2 * pi - 1e-9; }
  /// In rad between two beams. All round, the last beam stops one step short of the first.
  [[nodiscard]] double step() const {
    return field_of_view / (is_all_round() ? beams : std::max(beams - 1, 1U));
  }
  /// In rad from forward.
  [[nodiscard]] double angle_of(std::uint32_t beam) const {
    return beams == 1 ? 0.0 : beam * step() - field_of_view / 2;
  }

  friend bool operator==(const Lidar&, const Lidar&) = default;
};

/// A robot model: the contents of one file in configs/robots.
struct RobotSpec {
  std::string name;
  double radius = 0.09;    // m
  double height = 0.15;    // m
  double mass = 2.5;       // kg
  double inertia = 0.009;  // kg m^2 about the vertical
  Limits limits;
  Wheels wheels;
  std::optional<Motors> motors;  // without them the robot tracks its command within its limits
  std::optional<Kicker> kicker;
  std::vector<Sonar> sonars;
  std::vector<Lidar> lidars;  // one at most
  /// The corners of a convex hull, counter-clockwise, in m ahead and to the left. `radius` then
  /// reaches the furthest. Without any the robot is round.
  std::vector<Vec2> footprint;
  double command_delay = 0.0;  // s until a command takes effect; see `World::ticks_in`

  [[nodiscard]] bool is_differential() const { return wheels.layout == WheelLayout::Differential; }
  [[nodiscard]] std::size_t wheel_count() const {
    return is_differential() ? 2 : wheels.angles.size();
  }

  /// Wheels without motors grow with the limit, or they would hold the robot to less.
  void set_max_speed(double speed) {
    if (!motors && speed > limits.max_speed) wheels.max_speed *= speed / limits.max_speed;
    limits.max_speed = speed;
  }

  friend bool operator==(const RobotSpec&, const RobotSpec&) = default;
};

/// What a robot's own sensors read. They are prompt, whatever the camera does.
struct Onboard {
  bool ball_sensor = false;    // the ball is where the kicker can reach it
  WheelSpeeds wheels{};        // m/s at the rim, from the encoders
  std::vector<double> sonars;  // m from the hull, in the order of the model's sonars
  std::vector<double> scan;    // m from the lidar, for each beam; empty on a tick without a scan
};

}  // namespace omnipitch
