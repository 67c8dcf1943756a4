#pragma once

namespace omnipitch::tuning {

inline constexpr double horizon = 1.2;
inline constexpr double swing = 0.2;
inline constexpr double faint_wish = 0.1;
inline constexpr double haste = 0.5;
inline constexpr double margin_discount = 0.7;
inline constexpr double still_margin = 0.06;
inline constexpr double still_weight = 0.1;
inline constexpr double touch_cost = 10.0;
inline constexpr double tolerance = 0.008;
inline constexpr double sigmas = 2.0;
inline constexpr double bold_share = 0.7;
inline constexpr double gentle_share = 0.98;
inline constexpr double robot_margin = 0.06;
inline constexpr double robot_spread = 0.2;
inline constexpr double robot_weight = 0.5;
inline constexpr double obstacle_margin = 0.1;
inline constexpr double base_spread = 0.5;
inline constexpr double speed_spread = 0.5;
inline constexpr double spread_time = 0.5;
inline constexpr double obstacle_weight = 1.5;
inline constexpr double later = 0.0;
inline constexpr double relevant = 1.2;
inline constexpr double calm = 0.02;
inline constexpr double alarm = 0.2;
inline constexpr double survey_period = 0.06;
inline constexpr double keep_right = 0.1;
inline constexpr double loyalty = 0.005;
inline constexpr double patience = 2.0;
inline constexpr double least_caution = 0.2;
inline constexpr double lead_time = 1.0;
inline constexpr double standoff = 0.02;

}  // namespace omnipitch::tuning
