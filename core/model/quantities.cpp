#include "omnipitch/core/model/quantities.h"

#include <array>

namespace omnipitch {
namespace {

constexpr Range pitch_sides = between(0.05, 1000, Unit::Metres);
constexpr Range marking_sizes = between(0, 100, Unit::Metres);
constexpr Range scatters = between(0, 0.5, Unit::Radians);
constexpr Range ball_speeds = between(0, speed_range.high, Unit::MetresPerSecond).usually(0, 40);
constexpr Range ball_decelerations = between(1e-6, 100, Unit::MetresPerSecondSquared);
constexpr Range grips = between(0, 1e3, Unit::MetresPerSecondSquared).usually(0, 200);

/// A limit near zero would overflow the time that a change of speed takes.
constexpr Range limit_up_to(double high, Unit unit) { return between(1e-3, high, unit); }

constexpr Range accelerations =
    limit_up_to(unlimited, Unit::MetresPerSecondSquared).usually(0, 100);

constexpr auto pitch_quantities = std::to_array<Quantity<Pitch>>({
    {"length", &Pitch::length, pitch_sides},
    {"width", &Pitch::width, pitch_sides},
    {"end_margin", &Pitch::end_margin, marking_sizes},
    {"side_margin", &Pitch::side_margin, marking_sizes},
    {"goal_width", &Pitch::goal_width, between(0, pitch_sides.high, Unit::Metres)},
    {"goal_depth", &Pitch::goal_depth, positive(100).in(Unit::Metres)},
    {"goal_height", &Pitch::goal_height, positive(100).in(Unit::Metres)},
    {"defence_width", &Pitch::defence_width, marking_sizes},
    {"defence_depth", &Pitch::defence_depth, marking_sizes},
    {"centre_circle_radius", &Pitch::centre_circle_radius, marking_sizes},
    {"crossbar", &Pitch::crossbar, between(0, 0.5, Unit::Metres)},
});

constexpr auto wall_quantities = std::to_array<Quantity<Wall>>({
    {"thickness", &Wall::thickness, between(0, 100, Unit::Metres)},
    {"height", &Wall::height, positive(unlimited).in(Unit::Metres)},
});

constexpr auto body_quantities = std::to_array<Quantity<Body>>({
    {"radius", &Body::radius, between(0.005, 100, Unit::Metres)},
    {"height", &Body::height, positive(100).in(Unit::Metres)},
});

constexpr auto ball_quantities = std::to_array<Quantity<BallSpec>>({
    {"radius", &BallSpec::radius, between(0.01, 0.5, Unit::Metres)},
    {"mass", &BallSpec::mass, between(0.001, 100, Unit::Kilograms)},
    {"sliding_decel", &BallSpec::sliding_decel, ball_decelerations},
    {"rolling_decel", &BallSpec::rolling_decel, ball_decelerations.usually(0, 10)},
    {"rolling_ratio", &BallSpec::rolling_ratio, share_range},
    {"restitution", &BallSpec::restitution, share_range},
    {"bounce", &BallSpec::bounce, bounce_range},
    {"first_bounce_carry", &BallSpec::first_bounce_carry, share_range},
    {"later_bounce_carry", &BallSpec::later_bounce_carry, share_range},
    {"rolling_drag", &BallSpec::rolling_drag, between(0, 10, Unit::PerMetre)},
    {"bounce_scatter", &BallSpec::bounce_scatter, scatters},
    {"goal_restitution", &BallSpec::goal_restitution, share_range},
    {"slow_speed", &BallSpec::slow_speed, ball_speeds},
    {"slow_restitution", &BallSpec::slow_restitution, share_range},
    {"slip_loss", &BallSpec::slip_loss, share_range},
});

constexpr auto camera_quantities = std::to_array<Quantity<CameraSpec>>({
    {"position_noise", &CameraSpec::position_noise, between(0, 1, Unit::Metres).usually(0, 0.3)},
    {"heading_noise", &CameraSpec::heading_noise, between(0, pi, Unit::Radians).usually(0, 0.45)},
    {"delay", &CameraSpec::delay, between(0, 2, Unit::Seconds)},
    {"frame_loss", &CameraSpec::frame_loss, share_range.usually(0, 0.99)},
    {"frame_rate", &CameraSpec::frame_rate,
     positive(tick_rates.high).in(Unit::Hertz).usually(0.5, 1e4)},
    {"least_ball_visibility", &CameraSpec::least_ball_visibility, share_range},
    {"ball_loss", &CameraSpec::ball_loss, share_range.usually(0, 0.99)},
    {"false_balls", &CameraSpec::false_balls, between(0, 1000, Unit::PerSecond)},
    {"false_ball_distance", &CameraSpec::false_ball_distance,
     between(0, 10, Unit::Metres).usually(0, 2)},
});

constexpr auto robot_quantities = std::to_array<Quantity<RobotSpec>>({
    {"radius", &RobotSpec::radius, between(0.02, 2, Unit::Metres)},
    {"height", &RobotSpec::height, positive(10).in(Unit::Metres)},
    {"mass", &RobotSpec::mass, between(0.01, 1e3, Unit::Kilograms)},
    {"inertia", &RobotSpec::inertia, between(1e-6, 1e3, Unit::KilogramSquareMetres)},
    {"command_delay", &RobotSpec::command_delay, between(0, 1, Unit::Seconds)},
});

constexpr auto limit_quantities = std::to_array<Quantity<Limits>>({
    {"max_speed", &Limits::max_speed, limit_up_to(100, Unit::MetresPerSecond).usually(0, 20)},
    {"max_acceleration", &Limits::max_acceleration, accelerations},
    {"max_braking", &Limits::max_braking, accelerations},
    {"max_turn_rate", &Limits::max_turn_rate, limit_up_to(100, Unit::RadiansPerSecond)},
    {"max_turn_acceleration", &Limits::max_turn_acceleration,
     limit_up_to(unlimited, Unit::RadiansPerSecondSquared)},
});

constexpr auto wheel_quantities = std::to_array<Quantity<Wheels>>({
    {"distance", &Wheels::distance, between(0.001, 2, Unit::Metres)},
    {"radius", &Wheels::radius, between(0.001, 1, Unit::Metres)},
    {"max_speed", &Wheels::max_speed, limit_up_to(unlimited, Unit::MetresPerSecond)},
    {"grip", &Wheels::grip, limit_up_to(unlimited, Unit::Share).usually(0, 10)},
});

constexpr auto motor_quantities = std::to_array<Quantity<Motors>>({
    {"voltage", &Motors::voltage, limit_up_to(1e3, Unit::Volts)},
    {"resistance", &Motors::resistance, between(1e-3, 1e3, Unit::Ohms).usually(0, 200)},
    {"torque_constant", &Motors::torque_constant,
     between(1e-4, 100, Unit::NewtonMetresPerAmpere).usually(0, 3)},
    {"back_emf_constant", &Motors::back_emf_constant,
     between(1e-4, 100, Unit::VoltSecondsPerRadian)},
    {"inertia", &Motors::inertia, between(1e-9, 1, Unit::KilogramSquareMetres).usually(0, 0.1)},
    {"damping", &Motors::damping, between(0, 1, Unit::NewtonMetreSecondsPerRadian)},
    {"gear_ratio", &Motors::gear_ratio, between(0.01, 1e3, Unit::Ratio).usually(0.5, 1e3)},
    {"proportional_gain", &Motors::proportional_gain, between(0, 1e6, Unit::VoltSecondsPerMetre)},
    {"integral_gain", &Motors::integral_gain, between(0, 1e6, Unit::VoltsPerMetre)},
    {"control_rate", &Motors::control_rate, positive(1e5).in(Unit::Hertz).usually(1, 1e5)},
});

constexpr auto kicker_quantities = std::to_array<Quantity<Kicker>>({
    {"face_distance", &Kicker::face_distance, positive(2).in(Unit::Metres)},
    {"width", &Kicker::width, positive(4).in(Unit::Metres)},
    {"restitution", &Kicker::restitution, share_range},
    {"max_kick_speed", &Kicker::max_kick_speed, ball_speeds},
    {"max_chip_speed", &Kicker::max_chip_speed, ball_speeds},
    {"recharge_time", &Kicker::recharge_time, between(0, 60, Unit::Seconds).usually(0, 15)},
    {"dribbler_grip", &Kicker::dribbler_grip, grips},
    {"max_catch_speed", &Kicker::max_catch_speed, ball_speeds},
    {"scatter", &Kicker::scatter, scatters},
    {"side_carry", &Kicker::side_carry, share_range},
    {"grip_spread", &Kicker::grip_spread, grips},
    {"slip_loss", &Kicker::slip_loss, share_range},
});

}  // namespace

Quantities<Pitch> quantities_of(const Pitch&) { return pitch_quantities; }
Quantities<Wall> quantities_of(const Wall&) { return wall_quantities; }
Quantities<Body> quantities_of(const Body&) { return body_quantities; }
Quantities<BallSpec> quantities_of(const BallSpec&) { return ball_quantities; }
Quantities<CameraSpec> quantities_of(const CameraSpec&) { return camera_quantities; }
Quantities<RobotSpec> quantities_of(const RobotSpec&) { return robot_quantities; }
Quantities<Limits> quantities_of(const Limits&) { return limit_quantities; }
Quantities<Wheels> quantities_of(const Wheels&) { return wheel_quantities; }
Quantities<Motors> quantities_of(const Motors&) { return motor_quantities; }
Quantities<Kicker> quantities_of(const Kicker&) { return kicker_quantities; }

bool are_apart(std::span<const double> wheel_angles) {
  constexpr double least_gap = 5 * pi / 180 - 1e-9;  // rad, less rounding
  for (std::size_t i = 0; i < wheel_angles.size(); ++i) {
    const auto is_apart = [&](double other) {
      return std::abs(wrap_angle(other - wheel_angles[i])) >= least_gap;  // false for NaN
    };
    if (!std::ranges::all_of(wheel_angles.first(i), is_apart)) return false;
  }
  return true;
}

}  // namespace omnipitch
