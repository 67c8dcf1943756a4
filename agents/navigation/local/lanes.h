#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "omnipitch/core/math/vec2.h"

namespace omnipitch::navigation {

inline constexpr std::size_t lane_count = 4;

/// One number for each of four rollouts, in a vector register. Operators act lane by lane, `?:`
/// included, and round as plain floats do: the results are the same on every processor.
using Lanes = float __attribute__((vector_size(lane_count * sizeof(float))));
using LaneMask = decltype(Lanes{} < Lanes{});

constexpr float narrow(double value) { return static_cast<float>(value); }

inline Lanes all_lanes(double value) {
  return Lanes{narrow(value), narrow(value), narrow(value), narrow(value)};
}

inline bool any(LaneMask mask) {
  const auto halves = std::bit_cast<std::array<std::uint64_t, 2>>(mask);
  return (halves[0] | halves[1]) != 0;
}

inline Lanes min(Lanes a, Lanes b) { return a < b ? a : b; }
inline Lanes max(Lanes a, Lanes b) { return a > b ? a : b; }
inline Lanes clamp(Lanes value, Lanes low, Lanes high) { return min(max(value, low), high); }
inline Lanes abs(Lanes value) { return max(value, -value); }
inline Lanes not_negative(Lanes value) { return max(value, Lanes{}); }
inline Lanes share(Lanes value) { return clamp(value, Lanes{}, all_lanes(1.0)); }

inline Lanes sqrt(Lanes value) {
  Lanes root{};
  for (std::size_t lane = 0; lane < lane_count; ++lane) root[lane] = std::sqrt(value[lane]);
  return root;
}

/// Added to a divisor that may be zero.
inline constexpr float tiny = 1e-9F;

/// One `Vec2` for each lane.
struct Points {
  Lanes x;
  Lanes y;

  [[nodiscard]] Vec2 at(std::size_t lane) const { return {x[lane], y[lane]}; }
};

inline Points all_lanes(Vec2 v) { return {all_lanes(v.x), all_lanes(v.y)}; }
inline Points operator+(const Points& a, const Points& b) { return {a.x + b.x, a.y + b.y}; }
inline Points operator-(const Points& a, const Points& b) { return {a.x - b.x, a.y - b.y}; }
inline Points operator*(const Points& v, Lanes k) { return {v.x * k, v.y * k}; }
inline Lanes dot(const Points& a, const Points& b) { return a.x * b.x + a.y * b.y; }
inline Lanes cross(const Points& a, const Points& b) { return a.x * b.y - a.y * b.x; }
inline Lanes length(const Points& v) { return sqrt(dot(v, v)); }
inline Points left_of(const Points& v) { return {-v.y, v.x}; }

inline Points select(LaneMask mask, const Points& a, const Points& b) {
  return {mask ? a.x : b.x, mask ? a.y : b.y};
}

/// The point of the line from `from` to `to` that is nearest to the origin.
inline Points nearest_to_origin(const Points& from, const Points& to) {
  const Points span = to - from;
  return from + span * share(-dot(from, span) / (dot(span, span) + tiny));
}

inline Points at_most(const Points& v, Lanes limit) { return v * (limit / max(length(v), limit)); }

}  // namespace omnipitch::navigation
