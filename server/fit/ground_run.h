#pragma once

#include "omnipitch/server/fit/ball_tracks.h"

namespace omnipitch::fit {

/// A stretch along which the ball ran straight and untouched on the floor. It slows at one steady
/// rate up to the instant `pivot`, and at another from then on.
struct GroundRun {
  std::vector<Sighting> sightings;
  Vec2 direction;
  /// It changes from sliding to rolling at the pivot. Otherwise it does only one of them, the two
  /// rates are the same, and the pivot is the middle.
  bool has_switch = false;
  bool is_roll_repeated = false;  // the next run starts at the pivot, and has more of the roll
  double pivot = 0.0;             // s
  Vec2 pivot_position;            // m
  double pivot_speed = 0.0;       // m/s
  double early_decel = 0.0;       // m/s^2
  double late_decel = 0.0;        // m/s^2
  // Standard errors
  double pivot_speed_error = 0.0;
  double early_decel_error = 0.0;
  double noise = 0.0;  // m, of one sighting

  [[nodiscard]] double start() const { return sightings.front().time; }
  [[nodiscard]] double end() const { return sightings.back().time; }
  /// From when it is sure to be rolling, if it rolls at all.
  [[nodiscard]] double roll_start() const;
  [[nodiscard]] double speed_at(double time) const;
  [[nodiscard]] Vec2 position_at(double time) const;
};

/// The runs within an arc, in order. They leave out a ball that rests, flies or is within `reach`
/// metres of a robot's centre. A long roll is cut into several.
[[nodiscard]] std::vector<GroundRun> find_ground_runs(Path arc, const BallView& view, double reach);

}  // namespace omnipitch::fit
