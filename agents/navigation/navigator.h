#pragma once

#include <memory>
#include <optional>
#include <span>

#include "omnipitch/agents/estimation/estimator.h"
#include "omnipitch/agents/navigation/common/move_request.h"
#include "omnipitch/agents/navigation/common/navigator_config.h"

namespace omnipitch {

namespace navigation {
class Pipeline;
}

/// Moves one robot, omni or differential, among walls, zones and moving bodies.
/// It finds a route round whatever stands still, and tries out short manoeuvres along that route
/// against whatever moves. The `auto` planner and the soccer teams move with it.
class Navigator {
 public:
  Navigator(const Briefing& briefing, BodyId robot, const NavigatorConfig& config = {});
  ~Navigator();
  Navigator(Navigator&&) noexcept;
  Navigator& operator=(Navigator&&) noexcept;

  /// Call once a tick, after `estimator.update`. The command is always finite, and sets only the
  /// motion. A robot that is not present, or whose request makes no sense, is told to stop.
  [[nodiscard]] Command steer(const Estimator& estimator, const MoveRequest& request);

  /// For `Agent::persist`.
  void persist(Archive& archive);

 private:
  std::unique_ptr<navigation::Pipeline> pipeline_;
};

}  // namespace omnipitch
