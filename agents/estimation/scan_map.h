#pragma once

#include "omnipitch/agents/estimation/scan.h"
#include "omnipitch/core/math/growing_grid.h"

namespace omnipitch {

/// What stands still, as a lidar has seen it: points a few centimetres apart along each surface.
/// Each is the mean of the hits near it, and goes when later scans see through it. So the map is as
/// exact as the scans, and its memory follows the surfaces seen, not the area.
class ScanMap {
 public:
  /// In m. A surface may stand out this far between its points, or at a corner.
  static constexpr double point_radius = 0.02;

  struct Point {
    std::uint64_t id;  // a point that moves gets a new one
    Vec2 position;     // m
  };

  /// `is_moving` says for each beam whether its hit is on something that moves. Those are left out,
  /// and so are hits beyond `trusted_range` metres. The points within `vacated` go.
  void update(const Scan& scan, const std::vector<bool>& is_moving, double trusted_range,
              std::span<const Disc> vacated);

  /// Counts the updates.
  [[nodiscard]] std::uint64_t revision() const { return revision_; }
  // By the last update. Apply them in this order.
  [[nodiscard]] const std::vector<Point>& added() const { return added_; }
  [[nodiscard]] const std::vector<Point>& removed() const { return removed_; }

  /// Around every point that it ever held.
  [[nodiscard]] const Bounds& extent() const { return extent_; }

  /// Calls `visit(point)` for each point in `area`, and for some just outside.
  template <class Visit>
  void for_each_point(const Bounds& area, Visit visit) const {
    if (extent_.is_empty()) return;
    for_each_cell(bucket_at(extent_.nearest(area.low)), bucket_at(extent_.nearest(area.high)),
                  [&](GridCell cell) {
                    const Bucket* bucket = buckets_.find(cell);
                    if (bucket == nullptr) return;
                    for (const Entry& entry : *bucket) visit(entry.point);
                  });
  }

  void persist(Archive& archive) {
    archive(buckets_, extent_, next_id_, revision_, added_, removed_);
  }

 private:
  struct Entry {
    Point point;
    Vec2 mean;  // of its hits; `point` follows it now and then
    std::uint32_t hits = 1;
    std::uint32_t misses = 0;  // scans in a row that saw through it
  };
  using Bucket = std::vector<Entry>;

  static constexpr double bucket_side = 0.25;  // m
  [[nodiscard]] static GridCell bucket_at(Vec2 point) { return GridCell::at(point / bucket_side); }

  template <class IsGone>
  void remove_if(const Bounds& area, IsGone is_gone);
  void add_hit(Vec2 hit, Vec2 beam, Vec2 reach);
  void insert(Entry entry);

  GrowingGrid<Bucket> buckets_;
  Bounds extent_;
  std::uint64_t next_id_ = 0;
  std::uint64_t revision_ = 0;
  std::vector<Point> added_;
  std::vector<Point> removed_;
};

}  // namespace omnipitch
