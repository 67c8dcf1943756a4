#pragma once

#include <cstdint>

#include "omnipitch/core/math/vec2.h"
#include "omnipitch/server/fit/least_squares.h"

// A camera at c and the height H reports a ball at p and the height z at
//   (p - z c / H) / (1 - z / H).
// Gravity gives z from the times of the landings alone, so each chip can tell where the camera is.
// That needs no calibration, and is not misled by a wrong one.
namespace omnipitch::fit {

inline constexpr std::size_t distinct_landings = 3;  // any after these repeat the last one
inline constexpr std::size_t chip_cameras = 2;       // the one that saw the kick, and one more

/// Indices into a `ChipModel`. Places are relative to the first sighting.
enum ChipUnknown : std::uint8_t {
  StartX,  // m
  StartY,
  VelocityX,  // m/s
  VelocityY,
  FlightTime,   // s
  GroundDecel,  // m/s^2, once it no longer hops
  ShiftX,       // m by which the second camera disagrees with the first
  ShiftY,
  // One of each for every camera:
  InverseHeight,                         // 1 / H
  LeanX = InverseHeight + chip_cameras,  // c / H
  LeanY = LeanX + chip_cameras,
  // One of each for every distinct landing:
  Bounce = LeanY + chip_cameras,
  Carry = Bounce + distinct_landings,
  Turn = Carry + distinct_landings,  // rad
  ChipUnknowns = Turn + distinct_landings
};
using ChipModel = Numbers<ChipUnknowns>;

/// How much of a chip a model covers.
struct Hops {
  std::size_t landings = 1;
  bool then_rolls = false;  // otherwise one more hop follows the last landing
};

/// Seconds in the air before the distinct landing with that index.
[[nodiscard]] double hop_time(const ChipModel& x, std::size_t landing);
/// Seconds from the kick to it.
[[nodiscard]] double landing_time(const ChipModel& x, std::size_t landing);

/// Adds loose expectations, which keep what the sightings do not show from running away.
void add_priors(const ChipModel& x, std::vector<double>& residuals);

/// Follows a model's ball. Times are in s since the kick, and may not go back.
class Flight {
 public:
  /// Keeps the reference.
  Flight(const ChipModel& x, const Hops& hops);

  [[nodiscard]] Vec2 true_position(double time);
  [[nodiscard]] Vec2 seen_position(double time, std::size_t camera);

 private:
  const ChipModel& x_;
  Hops hops_;
  std::size_t landed_ = 0;
  // The present hop
  Vec2 from_;           // m
  Vec2 velocity_;       // m/s
  double start_ = 0.0;  // s
  double duration_;     // s
};

}  // namespace omnipitch::fit
