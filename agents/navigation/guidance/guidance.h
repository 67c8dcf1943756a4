#pragma once

#include "omnipitch/agents/navigation/local/planning_context.h"
#include "omnipitch/agents/navigation/local/rollout.h"

namespace omnipitch::navigation {

/// The half of a navigator that knows what stands still: it finds the path that the sampler dodges
/// along, and turns the sampler's choice into a command.
class Guidance {
 public:
  virtual ~Guidance() = default;

  /// Call once a tick. The result refers to this object and to the arguments.
  [[nodiscard]] virtual PlanningContext plan(const Estimator& estimator,
                                             const MoveRequest& request) = 0;

  [[nodiscard]] virtual Command command(const PlanningContext& context, const Rollout& rollout,
                                        const Manoeuvre& manoeuvre) = 0;

  /// What is left of the route, for drawing.
  [[nodiscard]] virtual std::vector<Vec2> route() const = 0;
};

/// Adds what rollouts leave out: turning to `facing`, and coming to rest at the path's end.
[[nodiscard]] Command with_heading(Command command, const PlanningContext& context,
                                   const Manoeuvre& manoeuvre, std::optional<double> facing);

}  // namespace omnipitch::navigation
