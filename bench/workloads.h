#pragma once

#include "omnipitch/core/math/vec2.h"
#include "row.h"

namespace omnipitch {

/// Half the length and width of a floor that holds `robots` as densely as 22 on 12 m by 9 m.
[[nodiscard]] inline Vec2 floor_for(int robots) {
  return Vec2{6.0, 4.5} * std::sqrt(robots / 22.0);
}

/// A scenario file: robots on `wander`, spread evenly over their floor, and a ball.
[[nodiscard]] std::string wander_scenario(int robots, const std::string& model);

/// "The floor": bare Box2D at 60 Hz, stepping 22 wandering discs and a ball.
[[nodiscard]] Workload bare_box2d();

/// The first `ticks` of the scenario file that `write` returns, with its agents in process.
/// It counts the heap that the scenario and the simulation hold, and the allocations in a tick.
[[nodiscard]] Workload simulation(std::string name, std::int64_t ticks,
                                  std::function<std::string()> write);

/// Robots on `auto`, spread evenly over their floor. Each patrols between its own place and five
/// others up to 6 m away, so that the traffic is alike on a floor of any size.
[[nodiscard]] std::string patrol_scenario(int robots);

}  // namespace omnipitch
