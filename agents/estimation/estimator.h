#pragma once

#include <memory>
#include <optional>
#include <span>

#include "omnipitch/core/model/agent.h"
#include "omnipitch/core/state/archive.h"

namespace omnipitch {

class ScanMap;

/// Standard deviations on each axis. Both are 0 under exact sensing.
struct Uncertainty {
  double position = 0.0;  // m
  double velocity = 0.0;  // m/s
};

/// Turns what an agent senses into its best guess at the present, with velocities.
/// Exact sensing passes straight through. A camera's frames are filtered and carried forward
/// across their delay, and a chip's height is estimated from them. For a robot that sees by lidar
/// alone, the result has a world of its own: what the scans show to move is there as obstacles, and
/// what stands near the robot as walls.
///
///     void decide(const Observation& seen, std::span<Command> commands) override {
///       const Observation& now = estimator_.update(seen);
///       ...  // fill `commands` from `now`
///       estimator_.remember(commands);
///     }
class Estimator {
 public:
  /// The moment for which it estimates the scene. They differ only with a `command_delay`.
  enum class Horizon : std::uint8_t {
    Present,
    NextCommand,  // at which a command that is sent now takes effect; for robots with one delay
  };

  explicit Estimator(const Briefing& briefing, Horizon horizon = Horizon::Present);

  /// For an agent of one robot. Those in a server's process then filter the other bodies once for
  /// all of them, with the same results. The agent calls `update` at every tick, and uses what it
  /// returns only within that `decide`.
  struct SharingWork {};
  Estimator(const Briefing& briefing, SharingWork);

  ~Estimator();
  Estimator(const Estimator&) = delete;
  Estimator& operator=(const Estimator&) = delete;

  /// `seen`, with a scene and an index for `seen.time`. It lasts as long as `seen` does.
  const Observation& update(const Observation& seen);

  /// What the last `update` returned.
  [[nodiscard]] const Observation& now() const { return *now_; }

  /// Call with this tick's commands: they tell where the agent's own robots have got to since the
  /// camera's last frame.
  void remember(std::span<const Command> commands);

  [[nodiscard]] Uncertainty uncertainty(BodyId id) const;

  /// For how many seconds the camera's frames have not shown the ball, which then rolls on or
  /// stays at a robot's front. 0 while it is seen, and once it is absent.
  [[nodiscard]] double ball_unseen_for() const;

  /// All that the lidar has seen to stand still. Null unless the robot sees by lidar alone.
  [[nodiscard]] const ScanMap* scan_map() const;

  /// For `Agent::persist`. After loading, `now` waits for the next `update`.
  void persist(Archive& archive);

 private:
  class Tracker;
  class CommonTracks;
  class FleetTracker;
  class LidarPerception;
  class DelayPredictor;

  std::unique_ptr<Tracker> tracker_;             // null under exact sensing
  std::unique_ptr<FleetTracker> fleet_tracker_;  // in its place, with `SharingWork`
  std::unique_ptr<LidarPerception> lidar_;       // null where the agent is told everything
  std::unique_ptr<DelayPredictor> predictor_;    // null where it estimates the present
  const Observation* now_ = nullptr;
};

}  // namespace omnipitch
