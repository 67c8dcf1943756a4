#pragma once

#include <optional>

namespace omnipitch {

/// A motion from rest to rest: speed up, cruise, and slow down at the same rate.
struct TrapezoidalProfile {
  double length = 0.0;        // m
  double acceleration = 1.0;  // m/s^2, finite
  double cruise = 0.0;        // m/s

  /// The one that takes `time` seconds; none if the acceleration cannot do it at any speed.
  [[nodiscard]] static std::optional<TrapezoidalProfile> lasting(double time, double length,
                                                                 double acceleration);

  /// The quickest that stays within `top_speed`.
  [[nodiscard]] static TrapezoidalProfile quickest(double top_speed, double length,
                                                   double acceleration);

  /// Seconds that each of the two ramps takes.
  [[nodiscard]] double ramp_time() const { return cruise / acceleration; }
  [[nodiscard]] double duration() const;
  [[nodiscard]] bool cruises_at(double time) const;
  [[nodiscard]] double speed_at(double time) const;
  [[nodiscard]] double position_at(double time) const;
};

}  // namespace omnipitch
