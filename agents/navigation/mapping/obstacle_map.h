#pragma once

#include "omnipitch/agents/estimation/estimator.h"
#include "omnipitch/agents/navigation/common/move_request.h"
#include "omnipitch/agents/navigation/common/navigator_config.h"
#include "omnipitch/core/routing/distance_field.h"

namespace omnipitch::navigation {

/// What stands still around one robot, as a distance field: the walls, which it shares with other
/// robots, and its own additions: keep-out zones, obstacles at rest and what its lidar has seen.
class ObstacleMap {
 public:
  /// Distances from the robot's centre, in m.
  struct Sizes {
    double half_width;  // to its sides
    double radius;      // to its furthest corner, so it needs this much to turn
    double clearance;   // the least that a route keeps from obstacles
    double roomy;       // what a route keeps where there is room
  };

  ObstacleMap(const World& world, BodyId robot, const NavigatorConfig& config);

  /// Call each tick.
  void update(const Estimator& estimator, const MoveRequest& request);

  [[nodiscard]] const Sizes& sizes() const { return sizes_; }
  [[nodiscard]] const DistanceField& field() const { return field_; }
  /// Only what the briefing told of.
  [[nodiscard]] const DistanceField& walls() const { return *walls_; }

  // Counts of what has happened to the field.
  [[nodiscard]] std::uint64_t changes() const { return additions_ + removals_; }
  [[nodiscard]] std::uint64_t removals() const { return removals_; }

  /// Whether the field holds that body.
  [[nodiscard]] bool holds(BodyId id) const { return id < bodies_.size() && bodies_[id].zone; }

  [[nodiscard]] bool has_bodies() const {
    return std::ranges::any_of(bodies_,
                               [](const BodyRecord& body) { return body.zone.has_value(); });
  }

  /// Where a route between the two may lead. What a lidar has not seen counts as free.
  [[nodiscard]] Bounds search_area(Vec2 start, Vec2 goal) const;

  /// A place near `point` with the clearance, or `point` if there is none nearby.
  [[nodiscard]] Vec2 nearest_free(Vec2 point) const;

  void persist(Archive& archive) {
    field_.persist(archive, *walls_);
    archive(zones_, bodies_, next_body_check_, scan_revision_, blind_spot_, blind_until_,
            additions_, removals_);
  }

 private:
  struct BodyRecord {
    std::optional<Zone> zone;      // while it is in the field
    double moved_at = -unlimited;  // s
  };

  [[nodiscard]] bool is_through_no_wall(Vec2 from, Vec2 to) const;
  [[nodiscard]] std::optional<double> escape_length(const Ray& way, double limit) const;
  void add(DistanceField::ObstacleId id, const Zone& zone);
  void remove(DistanceField::ObstacleId id, const Zone& zone);
  void update_zones(std::span<const Zone> zones);
  void update_bodies(const Estimator& estimator, const MoveRequest& request);
  void update_points(const ScanMap& scan_map);
  void update_blind_spot(const Observation& now);

  BodyId robot_;
  NavigatorConfig::Padding padding_;
  Sizes sizes_;
  std::optional<Bounds> bounds_;  // not known to a robot that sees by lidar
  std::shared_ptr<const DistanceField> walls_;
  DistanceField field_;

  std::vector<Zone> zones_;
  std::vector<BodyRecord> bodies_;  // by id
  double next_body_check_ = 0.0;    // s
  std::uint64_t scan_revision_ = 0;
  std::optional<Zone> blind_spot_;
  std::optional<double> blind_until_;  // s; set on the first tick
  std::uint64_t additions_ = 0;
  std::uint64_t removals_ = 0;
};

}  // namespace omnipitch::navigation
