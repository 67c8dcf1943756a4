#pragma once

#include <array>
#include <span>

#include "omnipitch/agents/navigation/common/local_path.h"
#include "omnipitch/agents/navigation/local/lanes.h"
#include "omnipitch/core/model/command.h"
#include "omnipitch/core/model/snapshot.h"

namespace omnipitch::navigation {

/// Make for `velocity` for a while, and then follow the path. The default only follows it.
struct Manoeuvre {
  Vec2 velocity;          // m/s
  double duration = 0.0;  // s
  double pace = 1.0;      // share of the path's speeds at which to follow it
};

/// Two groups of four are played side by side, so that neither waits for its own square roots.
inline constexpr std::size_t batch_size = 2 * lane_count;
using Batch = std::array<Manoeuvre, batch_size>;

inline constexpr std::size_t rollout_steps = 10;

/// When each step of a rollout ends, as a share of the horizon. The near future gets finer steps.
inline constexpr std::array<double, rollout_steps + 1> step_ends{0.0,  0.05, 0.11, 0.18, 0.26, 0.35,
                                                                 0.45, 0.56, 0.69, 0.84, 1.0};

/// Where four manoeuvres take the robot, and what they cost.
struct Trajectories {
  std::array<Points, rollout_steps + 1> path;  // m from where the robot is now
  Lanes delay;                                 // s, measures the time still needed to arrive
  Lanes risk;                                  // s of delay that it would be worth to be rid of it
  LaneMask leaves_path;                        // it is a dodge, not just a halt or a change of pace
};

/// Plays manoeuvres forward under the robot's limits, and turns the chosen one into a command.
class Rollout {
 public:
  /// Keeps the references. `NavigatorConfig` explains `urgency`.
  Rollout(const Mobility& mobility, const BodyState& robot, const LocalPath& path, double urgency)
      : mobility_(mobility), robot_(robot), path_(path), urgency_(urgency) {}

  /// The paths and delays, with no risk yet.
  [[nodiscard]] std::array<Trajectories, 2> play(
      std::span<const Manoeuvre, batch_size> manoeuvres) const;

  /// What to do now. An omni drive's turning is left at 0.
  [[nodiscard]] Command command(const Manoeuvre& manoeuvre) const;

 private:
  const Mobility& mobility_;
  const BodyState& robot_;
  const LocalPath& path_;
  double urgency_;
};

}  // namespace omnipitch::navigation
