#pragma once

#include <cmath>
#include <limits>
#include <numbers>

namespace omnipitch {

inline constexpr double pi = std::numbers::pi;
inline constexpr double unlimited = std::numeric_limits<double>::infinity();
inline constexpr double gravity = 9.81;  // m/s^2

/// A point or vector in the plane. The origin is the centre spot; angles turn from +x towards +y.
struct Vec2 {
  double x = 0.0;
  double y = 0.0;

  friend constexpr bool operator==(Vec2, Vec2) = default;
};

constexpr Vec2 operator+(Vec2 a, Vec2 b) { return {a.x + b.x, a.y + b.y}; }
constexpr Vec2 operator-(Vec2 a, Vec2 b) { return {a.x - b.x, a.y - b.y}; }
constexpr Vec2 operator-(Vec2 v) { return {-v.x, -v.y}; }
constexpr Vec2 operator*(Vec2 v, double k) { return {v.x * k, v.y * k}; }
constexpr Vec2 operator*(double k, Vec2 v) { return v * k; }
constexpr Vec2 operator/(Vec2 v, double k) { return {v.x / k, v.y / k}; }
constexpr Vec2& operator+=(Vec2& a, Vec2 b) { return a = a + b; }
constexpr Vec2& operator-=(Vec2& a, Vec2 b) { return a = a - b; }

constexpr double square(double value) { return value * value; }
constexpr double dot(Vec2 a, Vec2 b) { return a.x * b.x + a.y * b.y; }

/// Positive when `b` points to the left of `a`.
constexpr double cross(Vec2 a, Vec2 b) { return a.x * b.y - a.y * b.x; }

/// `v` turned a quarter turn counter-clockwise.
constexpr Vec2 left_of(Vec2 v) { return {-v.y, v.x}; }

inline double length(Vec2 v) { return std::sqrt(dot(v, v)); }
inline double distance(Vec2 a, Vec2 b) { return length(b - a); }
inline double angle_of(Vec2 v) { return std::atan2(v.y, v.x); }

/// The unit vector at `angle`.
inline Vec2 direction(double angle) { return {std::cos(angle), std::sin(angle)}; }

/// The unit vector along `v`, or `fallback` where `v` is too short to have a direction.
inline Vec2 unit(Vec2 v, Vec2 fallback = {1.0, 0.0}) {
  const double size = length(v);
  return size > 1e-12 ? v / size : fallback;
}

/// `v`, shortened to `limit` if it is longer.
inline Vec2 at_most(Vec2 v, double limit) {
  return dot(v, v) > square(limit) ? v * (limit / length(v)) : v;
}

/// Field coordinates of `local`, given in a frame whose x axis is the unit vector `axis`.
constexpr Vec2 from_frame(Vec2 local, Vec2 axis) {
  return axis * local.x + left_of(axis) * local.y;
}

/// The inverse of `from_frame`.
constexpr Vec2 to_frame(Vec2 global, Vec2 axis) { return {dot(axis, global), cross(axis, global)}; }

inline Vec2 rotated(Vec2 v, double angle) { return from_frame(v, direction(angle)); }

/// The same angle within [-pi, pi].
inline double wrap_angle(double angle) {
  return std::abs(angle) <= pi ? angle : std::remainder(angle, 2 * pi);
}

/// A planar velocity with its rate of turn.
struct Twist {
  Vec2 linear;           // m/s
  double angular = 0.0;  // rad/s
};

}  // namespace omnipitch
