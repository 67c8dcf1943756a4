#pragma once

#include <optional>
#include <span>
#include <vector>

#include "omnipitch/core/math/vec2.h"

// Tools for a series of positions from one camera.
namespace omnipitch::fit {

struct Sighting {
  double time = 0.0;  // s
  Vec2 position;      // m
};

/// In order of time.
using Path = std::span<const Sighting>;

/// The part from `from` to `to`, in s.
[[nodiscard]] Path part_of(Path path, double from, double to);
[[nodiscard]] double duration_of(Path path);

/// A camera's errors, as standard deviations.
struct Noise {
  double position = 0.0;  // m on each axis
  double timing = 0.0;    // s by which a frame's timestamp is off

  /// In m, for a body at that speed.
  [[nodiscard]] double at(double speed) const { return length({position, timing * speed}); }
};

/// Whether a model's errors, one for each sighting in order, are only noise of `deviation` metres.
/// It judges the means of a few in a row, which show a touch that the overall mean would hide.
[[nodiscard]] bool is_only_noise(std::span<const Vec2> residuals, double deviation);

/// Motion at a steady acceleration, around one instant.
struct Parabola {
  double time = 0.0;  // s
  Vec2 position;      // m
  Vec2 velocity;      // m/s
  Vec2 acceleration;  // m/s^2
  // Standard errors, for each metre of noise
  double velocity_error = 0.0;
  double acceleration_error = 0.0;

  [[nodiscard]] Vec2 position_at(double when) const {
    return position + velocity * (when - time) + acceleration * (square(when - time) / 2);
  }
};

/// Nothing for fewer than three sightings.
[[nodiscard]] std::optional<Parabola> fit_parabola(Path path, double time);

/// The sightings at which the velocity jumps by `least_jump` m/s or more, in order.
[[nodiscard]] std::vector<std::size_t> find_kinks(Path path, const Noise& noise, double least_jump);

}  // namespace omnipitch::fit
