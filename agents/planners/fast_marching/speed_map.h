#pragma once

#include <optional>
#include <set>

#include "omnipitch/agents/planners/common/single_robot_planner.h"
#include "omnipitch/agents/planners/fast_marching/lattice.h"
#include "omnipitch/core/routing/distance_field.h"

namespace omnipitch {

/// The wave's speed F over a place of any size, worked out for a cell when it is asked for.
/// F stops growing a little way from the obstacles, so a change to them has only a local effect.
/// What the robot has not seen is free.
class SpeedMap {
 public:
  /// Whether the bodies that move count, besides the walls and the bodies that stand.
  enum class Layers : std::uint8_t { Static, All };

  /// `cell_size` and `margin` are in m.
  SpeedMap(const World& world, BodyId robot, double cell_size, double margin);

  /// Call in each tick, for a robot that sees by lidar alone.
  void update_scan(const ScanMap& scan_map, Vec2 robot);
  /// Takes in the bodies that stand, and those that move within `range` metres.
  void update_bodies(const PlannerInput& input, double range);

  [[nodiscard]] const CellLattice& lattice() const { return lattice_; }
  /// The robot's radius and its margin, in m.
  [[nodiscard]] double inflation() const { return inflation_; }
  /// F far from everything.
  [[nodiscard]] double top_speed() const { return top_speed_; }
  /// Counts the changes to the static layer.
  [[nodiscard]] std::uint64_t revision() const { return revision_; }
  [[nodiscard]] bool has_moving_bodies() const { return !moving_.empty(); }
  /// F is at its top everywhere outside this, but for the bodies that move.
  [[nodiscard]] Bounds extent() const;

  /// 0 where the robot's centre may not be.
  [[nodiscard]] double speed_of(GridCell cell, Layers layers) const;
  [[nodiscard]] bool is_free(Vec2 point, Layers layers) const {
    const GridCell cell = lattice_.cell_at(point);
    return has_room(cell, gap_at(lattice_.centre_of(cell), layers));
  }
  /// Whether neither `point` itself nor its cell has room for the robot.
  [[nodiscard]] bool is_blocked(Vec2 point) const {
    return gap_at(point, Layers::All) < least_gap_ && !is_free(point, Layers::All);
  }
  /// `point` if it is free, or else the centre of the nearest free cell within `range` metres.
  [[nodiscard]] std::optional<Vec2> free_point_near(Vec2 point, double range, Layers layers) const;

  /// In m, from `point` to the grown obstacles; `unlimited` where F is at its top.
  [[nodiscard]] double clearance(Vec2 point) const;

  /// Smooths the path, and centres it in narrow places more finely than the cells can.
  void refine(std::vector<Vec2>& path) const;

  void persist(Archive& archive) {
    field_.persist(archive, *walls_);
    archive(revision_, scan_revision_, stays_, moving_, robot_position_, trail_);
  }

 private:
  /// Where a body has been of late.
  struct Stay {
    Disc place;
    double since = 0.0;      // s
    bool is_static = false;  // it is in the field
  };

  [[nodiscard]] double gap_at(Vec2 point, Layers layers) const;
  [[nodiscard]] bool has_room(GridCell cell, double gap) const;
  [[nodiscard]] double predicted_gap_at(Vec2 point) const;
  /// Returns whether the body stands.
  bool update_stay(const Observation& now, BodyId id, bool is_obstacle);

  CellLattice lattice_;
  double inflation_;    // m
  double least_gap_;    // m from the centre of a free cell to any obstacle
  double robot_speed_;  // m/s
  std::shared_ptr<const DistanceField> walls_;
  DistanceField field_;
  double top_speed_;
  std::uint64_t revision_ = 0;
  std::optional<std::uint64_t> scan_revision_;
  std::vector<std::optional<Stay>> stays_;     // by body
  std::vector<std::pair<Disc, Vec2>> moving_;  // with their velocities
  Vec2 robot_position_;
  std::set<std::pair<int, int>> trail_;  // the cells that the robot has explored its way through
};

}  // namespace omnipitch
