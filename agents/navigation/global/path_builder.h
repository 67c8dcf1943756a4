#pragma once

#include "omnipitch/agents/navigation/common/local_path.h"
#include "omnipitch/agents/navigation/global/global_planner.h"

namespace omnipitch::navigation {

/// Turns a request into a course: round the barriers to a place, through it, or up to a body.
class Plotter {
 public:
  explicit Plotter(BodyId robot) : robot_(robot) {}

  [[nodiscard]] Course plot(const Observation& now, const MoveRequest& request,
                            const Mobility& mobility, Barriers& barriers, Barriers::Scope scope);

  /// Where the last course was asked to lead, in m.
  [[nodiscard]] Vec2 destination() const { return destination_; }
  [[nodiscard]] std::span<const Vec2> route() const { return route_; }
  [[nodiscard]] std::optional<Vec2> awaited() const { return router_.awaited(); }
  [[nodiscard]] bool barred_by_robots() const { return router_.barred_by_robots(); }

 private:
  void close_in(Course& course, const Observation& now, BodyId target);

  BodyId robot_;
  Router router_;
  Vec2 destination_;
  std::span<const Vec2> route_;
  std::optional<BodyId> caught_;  // the target, once the robot has come up to it
};

}  // namespace omnipitch::navigation
