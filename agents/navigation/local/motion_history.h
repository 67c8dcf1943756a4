#pragma once

#include <array>
#include <vector>

#include "omnipitch/core/model/world.h"
#include "omnipitch/core/state/archive.h"

namespace omnipitch::navigation {

/// How a body has been moving lately.
struct RecentMotion {
  double turn_rate = 0.0;   // rad/s; 0 or nearly so after a single sharp corner, or for noise
  double peak_speed = 0.0;  // m/s; it fades over a few seconds
};

/// Keeps the recent motion of the bodies near a robot. It has room for a fixed number of them,
/// however many the world holds.
class MotionHistory {
 public:
  [[nodiscard]] RecentMotion observe(BodyId id, Vec2 velocity, double time);

  void persist(Archive& archive) { archive(records_); }

 private:
  struct Record {
    BodyId id = 0;
    double time = -unlimited;  // s, of the last sample
    Vec2 velocity;
    std::array<double, 3> turn_rates{};  // between the last few samples
    double peak_speed = 0.0;
  };

  std::vector<Record> records_;  // by id, modulo their number; empty until a body comes near
};

}  // namespace omnipitch::navigation
