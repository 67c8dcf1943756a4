#include "omnipitch/core/model/quantities.h"

#include <array>

namespace omnipitch {
namespace {

constexpr Range zero_to(double high) { return {.low = 0.0, .high = high}; }

constexpr Range pitch_sides{.low = 0.05, .high = 1000};  // m
constexpr Range scatters = zero_to(0.5);                 // rad

/// A limit near zero would overflow the time that a change of speed takes.
constexpr Range limit_up_to(double high) { return {.low = 1e-3, .high = high}; }

constexpr auto pitch_quantities = std::to_array<Quantity<Pitch>>({
    {"length", &Pitch::length, pitch_sides},
    {"width", &Pitch::width, pitch_sides},
    {"end_margin", &Pitch::end_margin, zero_to(100)},
    {"side_margin", &Pitch::side_margin, zero_to(100)},
    {"goal_width", &Pitch::goal_width, zero_to(pitch_sides.high)},
    {"goal_depth", &Pitch::goal_depth, positive(100)},
    {"goal_height", &Pitch::goal_height, positive(100)},
    {"defence_width", &Pitch::defence_width, zero_to(100)},
    {"defence_depth", &Pitch::defence_depth, zero_to(100)},
    {"centre_circle_radius", &Pitch::centre_circle_radius, zero_to(100)},
    {"crossbar", &Pitch::crossbar, zero_to(0.5)},
});

constexpr auto wall_quantities = std::to_array<Quantity<Wall>>({
    {"thickness", &Wall::thickness, zero_to(100)},
    {"height", &Wall::height, positive(unlimited)},
});

constexpr auto body_quantities = std::to_array<Quantity<Body>>({
    {"radius", &Body::radius, {.low = 0.005, .high = 100}},
    {"height", &Body::height, positive(100)},
});

constexpr auto ball_quantities = std::to_array<Quantity<BallSpec>>({
    {"radius", &BallSpec::radius, {.low = 0.01, .high = 0.5}},
    {"mass", &BallSpec::mass, {.low = 0.001, .high = 100}},
    {"sliding_decel", &BallSpec::sliding_decel, {.low = 1e-6, .high = 100}},
    {"rolling_decel", &BallSpec::rolling_decel, {.low = 1e-6, .high = 100}},
    {"rolling_ratio", &BallSpec::rolling_ratio, share_range},
    {"restitution", &BallSpec::restitution, share_range},
    {"bounce", &BallSpec::bounce, bounce_range},
    {"first_bounce_carry", &BallSpec::first_bounce_carry, share_range},
    {"later_bounce_carry", &BallSpec::later_bounce_carry, share_range},
    {"rolling_drag", &BallSpec::rolling_drag, zero_to(10)},
    {"bounce_scatter", &BallSpec::bounce_scatter, scatters},
    {"goal_restitution", &BallSpec::goal_restitution, share_range},
    {"slow_speed", &BallSpec::slow_speed, zero_to(speed_range.high)},
    {"slow_restitution", &BallSpec::slow_restitution, share_range},
    {"slip_loss", &BallSpec::slip_loss, share_range},
});

constexpr auto camera_quantities = std::to_array<Quantity<CameraSpec>>({
    {"position_noise", &CameraSpec::position_noise, zero_to(1)},
    {"heading_noise", &CameraSpec::heading_noise, zero_to(pi)},
    {"delay", &CameraSpec::delay, zero_to(2)},
    {"frame_loss", &CameraSpec::frame_loss, share_range},
    {"frame_rate", &CameraSpec::frame_rate, positive(tick_rates.high)},
    {"least_ball_visibility", &CameraSpec::least_ball_visibility, share_range},
    {"ball_loss", &CameraSpec::ball_loss, share_range},
    {"false_balls", &CameraSpec::false_balls, zero_to(1000)},
    {"false_ball_distance", &CameraSpec::false_ball_distance, zero_to(10)},
});

constexpr auto robot_quantities = std::to_array<Quantity<RobotSpec>>({
    {"radius", &RobotSpec::radius, {.low = 0.02, .high = 2}},
    {"height", &RobotSpec::height, positive(10)},
    {"mass", &RobotSpec::mass, {.low = 0.01, .high = 1e3}},
    {"inertia", &RobotSpec::inertia, {.low = 1e-6, .high = 1e3}},
    {"command_delay", &RobotSpec::command_delay, zero_to(1)},
});

constexpr auto limit_quantities = std::to_array<Quantity<Limits>>({
    {"max_speed", &Limits::max_speed, limit_up_to(100)},
    {"max_acceleration", &Limits::max_acceleration, limit_up_to(unlimited)},
    {"max_braking", &Limits::max_braking, limit_up_to(unlimited)},
    {"max_turn_rate", &Limits::max_turn_rate, limit_up_to(100)},
    {"max_turn_acceleration", &Limits::max_turn_acceleration, limit_up_to(unlimited)},
});

constexpr auto wheel_quantities = std::to_array<Quantity<Wheels>>({
    {"distance", &Wheels::distance, {.low = 0.001, .high = 2}},
    {"radius", &Wheels::radius, {.low = 0.001, .high = 1}},
    {"max_speed", &Wheels::max_speed, limit_up_to(unlimited)},
    {"grip", &Wheels::grip, limit_up_to(unlimited)},
});

constexpr auto motor_quantities = std::to_array<Quantity<Motors>>({
    {"voltage", &Motors::voltage, limit_up_to(1e3)},
    {"resistance", &Motors::resistance, {.low = 1e-3, .high = 1e3}},
    {"torque_constant", &Motors::torque_constant, {.low = 1e-4, .high = 100}},
    {"back_emf_constant", &Motors::back_emf_constant, {.low = 1e-4, .high = 100}},
    {"inertia", &Motors::inertia, {.low = 1e-9, .high = 1}},
    {"damping", &Motors::damping, zero_to(1)},
    {"gear_ratio", &Motors::gear_ratio, {.low = 0.01, .high = 1e3}},
    {"proportional_gain", &Motors::proportional_gain, zero_to(1e6)},
    {"integral_gain", &Motors::integral_gain, zero_to(1e6)},
    {"control_rate", &Motors::control_rate, positive(1e5)},
});

constexpr auto kicker_quantities = std::to_array<Quantity<Kicker>>({
    {"face_distance", &Kicker::face_distance, positive(2)},
    {"width", &Kicker::width, positive(4)},
    {"restitution", &Kicker::restitution, share_range},
    {"max_kick_speed", &Kicker::max_kick_speed, zero_to(speed_range.high)},
    {"max_chip_speed", &Kicker::max_chip_speed, zero_to(speed_range.high)},
    {"recharge_time", &Kicker::recharge_time, zero_to(60)},
    {"dribbler_grip", &Kicker::dribbler_grip, zero_to(1e3)},
    {"max_catch_speed", &Kicker::max_catch_speed, zero_to(speed_range.high)},
    {"scatter", &Kicker::scatter, scatters},
    {"side_carry", &Kicker::side_carry, share_range},
    {"grip_spread", &Kicker::grip_spread, zero_to(1e3)},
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
