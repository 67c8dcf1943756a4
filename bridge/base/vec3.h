#pragma once

#include "omnipitch/core/math/vec2.h"

namespace omnipitch::bridge {

struct Vec3 {
  double x = 0.0;
  double y = 0.0;
  double z = 0.0;

  [[nodiscard]] constexpr Vec2 xy() const { return {x, y}; }

  // As friends, these do not hide the functions for `Vec2`.
  friend constexpr bool operator==(Vec3, Vec3) = default;
  friend constexpr Vec3 operator+(Vec3 a, Vec3 b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
  friend constexpr Vec3 operator-(Vec3 a, Vec3 b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
  friend constexpr Vec3 operator*(Vec3 v, double k) { return {v.x * k, v.y * k, v.z * k}; }
  friend constexpr Vec3 operator/(Vec3 v, double k) { return v * (1.0 / k); }
  friend constexpr double dot(Vec3 a, Vec3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
  friend double length(Vec3 v) { return std::sqrt(dot(v, v)); }

  friend constexpr Vec3 cross(Vec3 a, Vec3 b) {
    return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
  }
  /// Each part of `a` times the same part of `b`.
  friend constexpr Vec3 scaled(Vec3 a, Vec3 b) { return {a.x * b.x, a.y * b.y, a.z * b.z}; }
};

/// The point `height` above `place`.
constexpr Vec3 above(Vec2 place, double height) { return {place.x, place.y, height}; }

}  // namespace omnipitch::bridge
