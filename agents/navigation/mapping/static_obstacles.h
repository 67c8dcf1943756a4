#pragma once

#include <vector>

#include "omnipitch/agents/estimation/estimator.h"
#include "omnipitch/agents/navigation/common/move_request.h"
#include "omnipitch/agents/navigation/common/navigator_config.h"

namespace omnipitch::navigation {

/// A body that is slower than this stands still, in m/s.
inline constexpr double creeping_speed = 0.03;

/// The least gap that a route leaves between the hull and an obstacle, in m.
inline constexpr double tight_gap = 0.012;

/// Whether the body's speed is too low to tell from rest.
[[nodiscard]] bool stands_still(const Estimator& estimator, BodyId id);

/// What one robot's route must go round: walls, keep-out zones, and bodies that stand still.
/// Each is a `Zone` grown by the robot's radius, so that the robot counts as a point.
class StaticObstacles {
 public:
  /// What counts as an obstacle. Each includes those before it; `Fixed` is walls and zones.
  enum class Scope : std::uint8_t { Fixed, StillObstacles, StillRobots };

  struct Nearest {
    Zone zone;
    double gap = unlimited;  // m
  };

  StaticObstacles(const World& world, BodyId robot, const NavigatorConfig::Padding& padding);

  /// Call each tick before any question. Keeps both references until the next call.
  void update(const Estimator& estimator, const MoveRequest& request);
  void set_scope(Scope scope) { scope_ = scope; }

  /// The robot's centre stays within this of the origin, in m.
  [[nodiscard]] Vec2 bounds() const { return bounds_; }
  [[nodiscard]] double gap_to_bounds(Vec2 point) const {
    return std::min(bounds_.x - std::abs(point.x), bounds_.y - std::abs(point.y));
  }
  [[nodiscard]] Vec2 within_bounds(Vec2 point, double gap) const;

  /// Calls `visit(zone)` for each wall and keep-out zone.
  template <class Visit>
  void for_each_fixed_zone(Visit visit) const {
    for (const Zone& wall : walls_) visit(wall);
    for (const Zone& zone : request_->keep_out) visit(grown(zone));
  }

  /// The nearest obstacle, if one is within `range` of `point`.
  [[nodiscard]] Nearest nearest(Vec2 point, double range) const;

  /// An obstacle that `line` passes within `gap` of. Where an end of the line is that near already,
  /// the line only has to get no nearer.
  [[nodiscard]] std::optional<Zone> find_across(const Segment& line, double gap) const;

  /// A point near `point` that is in bounds and at least `gap` from every obstacle.
  /// Where there are several, the one towards `from` is preferred.
  [[nodiscard]] Vec2 nearest_free(Vec2 point, double gap, Vec2 from) const;

  void persist(Archive& archive) { archive(scope_); }

 private:
  [[nodiscard]] Zone grown(Zone zone) const {
    zone.radius += radius_;
    return zone;
  }
  template <class Visit>
  void for_each_still_body(Vec2 point, double range, Visit visit) const;
  [[nodiscard]] std::optional<Vec2> first_free(const Ray& ray, double gap, double limit) const;

  BodyId robot_;
  NavigatorConfig::Padding padding_;
  double radius_;  // m
  Vec2 bounds_;
  std::vector<Zone> walls_;  // all but the boundary
  Scope scope_ = Scope::StillObstacles;
  const Estimator* estimator_ = nullptr;
  const MoveRequest* request_ = nullptr;
};

}  // namespace omnipitch::navigation
