#pragma once

#include <memory>
#include <optional>
#include <span>

#include "omnipitch/core/model/agent.h"

namespace omnipitch {

/// Standard deviations on each axis. Both are 0 under exact sensing.
struct Uncertainty {
  double position = 0.0;  // m
  double velocity = 0.0;  // m/s
};

/// Turns what an agent senses into its best guess at the present, with velocities.
/// Exact sensing passes straight through. A camera's frames are filtered and carried forward
/// across their delay.
///
///     void decide(const Observation& seen, std::span<Command> commands) override {
///       const Observation& now = estimator_.update(seen);
///       ...  // fill `commands` from `now`
///       estimator_.remember(commands);
///     }
class Estimator {
 public:
  explicit Estimator(const Briefing& briefing);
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

 private:
  class Tracker;

  std::unique_ptr<Tracker> tracker_;  // null under exact sensing
  const Observation* now_ = nullptr;
};

}  // namespace omnipitch
