#pragma once

namespace omnipitch::tuning {

inline constexpr double horizon = 1.3;
inline constexpr double swing = 0.2;
inline constexpr double haste = 0.5;
inline constexpr double margin_discount = 0.9;
inline constexpr double still_margin = 0.06;
inline constexpr double still_weight = 0.1;
inline constexpr double touch_cost = 10.0;
inline constexpr double tolerance = 0.008;
inline constexpr double sigmas = 2.0;
inline constexpr double bold_share = 0.7;
inline constexpr double robot_margin = 0.1;
inline constexpr double robot_weight = 0.2;
inline constexpr double obstacle_margin = 0.15;
inline constexpr double obstacle_weight = 0.3;
inline constexpr double later = 0.0;
inline constexpr double robot_foresight = 0.45;
inline constexpr double obstacle_foresight = 0.65;
inline constexpr double target_foresight = 0.3;
inline constexpr double robot_trust = 1.0;
inline constexpr double rest = 0.04;
inline constexpr double calm = 0.02;
inline constexpr double alarm = 0.2;
inline constexpr double survey_period = 0.1;
inline constexpr double keep_right = 0.3;
inline constexpr double loyalty = 0.005;
inline constexpr double patience = 4.0;
inline constexpr double least_caution = 0.2;
inline constexpr double lead_time = 1.0;
inline constexpr double standoff = 0.03;
inline constexpr double halo_base = 0.3;
inline constexpr double halo_speed = 0.1;
inline constexpr double halo_fastest = 0.2;
inline constexpr double halo_weight = 2.5;
inline constexpr double lag = 0.3;
inline constexpr double halo_time = 0.3;
inline constexpr double obstacle_room = 0.9;
inline constexpr double room_time = 0.3;
inline constexpr double robot_room = 0.6;
inline constexpr double wall_cost = 15.0;
inline constexpr double robot_halo = 0.2;
inline constexpr double robot_halo_weight = 0.6;
inline constexpr double robot_lag = 0.1;
inline constexpr double robot_shift = 0.5;
inline constexpr double nudge = 0.07;
inline constexpr double caught = 0.045;
inline constexpr double brush_speed = 2.0;
inline constexpr double horizon_brake = 2.0;

}  // namespace omnipitch::tuning
