#pragma once

#include <cstdint>
#include <string_view>

#include "omnipitch/core/math/vec2.h"

namespace omnipitch {

/// Spreads every bit of `value` over the result, one to one (the SplitMix64 finaliser).
constexpr std::uint64_t scramble(std::uint64_t value) {
  value = (value ^ (value >> 30U)) * 0xbf58476d1ce4e5b9U;
  value = (value ^ (value >> 27U)) * 0x94d049bb133111ebU;
  return value ^ (value >> 31U);
}

/// The seed of a named stream, so that one user of randomness never shifts another's draws.
constexpr std::uint64_t derive_seed(std::uint64_t seed, std::string_view stream) {
  for (const char letter : stream)
    seed = scramble(scramble(seed) + static_cast<unsigned char>(letter));
  return seed;
}

/// SplitMix64 with its own distributions: the standard library's differ between vendors.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::uint64_t bits() { return scramble(state_ += 0x9e3779b97f4a7c15U); }

  /// Uniform in [low, high).
  double uniform(double low, double high) {
    return low + (high - low) * static_cast<double>(bits() >> 11U) * 0x1p-53;
  }

  bool chance(double probability) { return uniform(0.0, 1.0) < probability; }

  /// Two independent normal draws with mean 0 and deviation `sigma`.
  Vec2 normal_pair(double sigma) {
    const double radius = std::sqrt(-2 * std::log(1.0 - uniform(0.0, 1.0)));
    return any_direction() * (sigma * radius);
  }

  double normal(double sigma) { return normal_pair(sigma).x; }

  Vec2 any_direction() { return direction(uniform(-pi, pi)); }

  /// Uniform in the rectangle that reaches `half_size` either way from the origin.
  Vec2 in_box(Vec2 half_size) {
    const double x = uniform(-half_size.x, half_size.x);
    return {x, uniform(-half_size.y, half_size.y)};
  }

  /// For an `Archive`.
  void persist(auto& archive) { archive(state_); }

 private:
  std::uint64_t state_;
};

}  // namespace omnipitch
