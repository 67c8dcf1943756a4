#pragma once

// What a manoeuvre is charged for. Every cost is in seconds: the delay that it is worth to avoid.
// The figures trade time against safety over many kinds of scene: docs/reference/planners/auto.md.

namespace omnipitch::navigation::tuning {

/// The mean time to go over a rollout counts this much, beside that at its end. It keeps a robot
/// from putting things off.
inline constexpr double haste = 0.7;

inline constexpr double touch_cost = 15.0;  // of a body, at once
inline constexpr double wall_cost = 25.0;   // a wall never gets out of the way
inline constexpr double tolerance = 0.008;  // m of gap that already counts as touching

/// By the end of the horizon, margins and halos have lost this share of their weight.
inline constexpr double far_discount = 0.9;

/// A band round the hull, and what it costs to use all of it.
struct Margin {
  double width;  // m
  double cost;
};

inline constexpr Margin still_margin{.width = 0.06, .cost = 0.1};
inline constexpr Margin robot_margin{.width = 0.08, .cost = 0.2};
inline constexpr Margin obstacle_margin{.width = 0.18, .cost = 0.8};

/// Where a body could get to by turning, before the robot could answer.
struct Halo {
  double least;       // m beyond the hull
  double by_speed;    // m more for each m/s of its speed
  double by_fastest;  // and of the fastest obstacle about, since it may be as quick
  double lag;         // s by which it trails the body
  double cost_rate;   // for each second spent at its centre
};

inline constexpr Halo robot_halo{
    .least = 0.0, .by_speed = 0.22, .by_fastest = 0.0, .lag = 0.1, .cost_rate = 0.3};
inline constexpr Halo obstacle_halo{
    .least = 0.1, .by_speed = 0.13, .by_fastest = 0.23, .lag = 0.27, .cost_rate = 3.6};
inline constexpr double halo_growth_time = 0.45;  // s ahead at which a halo has its full size

// Robots that all prefer one side agree on how to pass, and a crowd becomes a roundabout.
inline constexpr double halo_shift = 0.8;  // share of a robot's halo by which it lies to the left
inline constexpr double leftward_cost = 0.7;  // for each metre of a dodge to the left

inline constexpr double dodge_cost = 0.005;  // doubled for a new one, against dithering

}  // namespace omnipitch::navigation::tuning
