#pragma once

#include <array>
#include <vector>

#include "omnipitch/core/world.h"

namespace omnipitch::navigation {

/// Notices which of the bodies near a robot keep turning, so that their paths can be bent ahead.
/// It has room for a fixed number, however many the world holds.
class TurnWatch {
 public:
  /// Notes the body's velocity at `time`, and returns the rate at which that turns, in rad/s.
  /// A single sharp change of course, or noise, gives 0 or nearly so.
  double observe(BodyId id, Vec2 velocity, double time);

 private:
  struct Record {
    BodyId id = 0;
    double time = -unlimited;  // s
    Vec2 velocity;
    std::array<double, 3> rates{};  // rad/s between the last few notes
  };

  std::vector<Record> records_;  // by id, modulo their number; empty until there is a body to watch
};

}  // namespace omnipitch::navigation
