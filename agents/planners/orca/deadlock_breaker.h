#pragma once

#include <optional>

#include "omnipitch/core/math/random.h"
#include "omnipitch/core/state/archive.h"

namespace omnipitch {

/// Says how far to turn the preferred velocity to the right, so that robots that block each other
/// circle round instead. Each robot's figures differ at random, which breaks a scene's symmetry.
class DeadlockBreaker {
 public:
  /// `keep_right` is the veer of a robot that is brought to a stop, in rad. 0 switches it all off.
  DeadlockBreaker(double keep_right, std::uint64_t seed);

  /// In rad, for a robot that is `gap` metres from its destination, and that could keep the share
  /// `speed_share` of its preferred speed without veering.
  [[nodiscard]] double veer(double time, double speed_share, double gap) const;

  /// Call in each tick, with the share of its preferred speed that the robot has kept.
  void update(double time, double speed_share);

  void persist(Archive& archive) { archive(random_, escape_veer_, escape_until_, stalled_since_); }

 private:
  Random random_;
  double keep_right_;                    // rad
  double escape_veer_ = 0.0;             // rad
  double escape_until_ = -unlimited;     // s
  std::optional<double> stalled_since_;  // s
};

}  // namespace omnipitch
