#pragma once

#include "omnipitch/agents/navigation/common/local_path.h"
#include "omnipitch/agents/navigation/common/move_request.h"
#include "omnipitch/core/model/observation.h"
#include "omnipitch/core/state/archive.h"

namespace omnipitch::navigation {

/// Turns a request and a route into a path: to a place, through it, or up to a body.
class PathBuilder {
 public:
  explicit PathBuilder(BodyId robot) : robot_(robot) {}

  /// Where the request asks to go now, in m.
  [[nodiscard]] Vec2 destination(const Observation& now, const MoveRequest& request) const;

  /// Along `route`, which is not empty. `is_whole` says that it is all that is left of the way.
  /// A run-up stays within `bounds`.
  [[nodiscard]] LocalPath build(const Observation& now, const MoveRequest& request,
                                const Mobility& mobility, std::span<const Vec2> route,
                                bool is_whole, const Bounds& bounds);

  void persist(Archive& archive) { archive(caught_); }

 private:
  void close_in(LocalPath& path, const Observation& now, BodyId target, Vec2 route_end);

  BodyId robot_;
  std::optional<BodyId> caught_;  // the target, once the robot has come up to it
};

}  // namespace omnipitch::navigation
