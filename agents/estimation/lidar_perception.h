#pragma once

#include "omnipitch/agents/estimation/estimator.h"
#include "omnipitch/agents/estimation/scan_map.h"
#include "omnipitch/agents/estimation/scan_tracker.h"

namespace omnipitch {

/// The estimator's work for a robot that sees by lidar alone. It builds a world of its own from the
/// scans: what moves becomes obstacles, and what stands near the robot becomes short walls.
class Estimator::LidarPerception {
 public:
  explicit LidarPerception(const Briefing& briefing);

  /// `pose_error` is the standard deviation of the robot's position in `seen`, in m.
  const Observation& update(const Observation& seen, double pose_error);

  [[nodiscard]] const ScanMap& map() const { return map_; }
  /// Nothing for a body that the briefing told of.
  [[nodiscard]] std::optional<Uncertainty> uncertainty(BodyId id) const;

  void persist(Archive& archive);

 private:
  /// A place among the world's bodies for one thing that moves.
  struct Slot {
    std::uint64_t track;
    Vec2 position;  // m, at the last scan
    Uncertainty uncertainty;
  };

  void take_in(const Observation& seen, double pose_error);
  void fill_slots();
  void refresh_walls();

  BodyId robot_;
  BodyId first_slot_;
  World world_;
  Scene scene_;
  Neighbours neighbours_;
  Scan scan_;
  ScanTracker tracker_;
  ScanMap map_;
  std::vector<std::optional<Slot>> slots_;
  std::optional<Observation> observation_;
};

}  // namespace omnipitch
