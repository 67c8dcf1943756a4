#pragma once

#include <span>
#include <vector>

#include "omnipitch/core/model/snapshot.h"
#include "omnipitch/core/sensors/beam_fan.h"
#include "omnipitch/core/state/archive.h"

namespace omnipitch {

/// One sweep of a lidar, laid out in the field's frame.
class Scan {
 public:
  /// `pose_error` is the standard deviation of the robot's position, in m.
  void assign(const Lidar& lidar, const BodyState& robot, std::span<const double> ranges,
              double time, double pose_error);

  [[nodiscard]] double time() const { return time_; }
  [[nodiscard]] Vec2 origin() const { return fan_.origin(); }
  [[nodiscard]] std::size_t size() const { return ranges_.size(); }
  /// In rad between two beams.
  [[nodiscard]] double step() const { return lidar_.step(); }
  /// The standard deviation of a hit's position, in m.
  [[nodiscard]] double noise() const { return noise_; }

  /// The part of that which comes from the robot's own position.
  [[nodiscard]] double pose_error() const { return pose_error_; }

  [[nodiscard]] Vec2 direction_of(std::size_t beam) const { return fan_.direction_of(beam); }
  /// In m; the lidar's range where the beam met nothing.
  [[nodiscard]] double range_of(std::size_t beam) const {
    return std::min(ranges_[beam], lidar_.range);
  }
  [[nodiscard]] bool has_hit(std::size_t beam) const { return ranges_[beam] != unlimited; }
  [[nodiscard]] Vec2 end_of(std::size_t beam) const {
    return origin() + fan_.direction_of(beam) * range_of(beam);
  }

  /// Whether the beams on both sides of `point` passed it closely, and went well beyond it.
  [[nodiscard]] bool shows_free(Vec2 point) const;

  void persist(Archive& archive) { archive(lidar_, fan_, ranges_, time_, noise_, pose_error_); }

 private:
  Lidar lidar_;
  BeamFan fan_;
  std::vector<double> ranges_;
  double time_ = -unlimited;  // s
  double noise_ = 0.0;
  double pose_error_ = 0.0;
};

}  // namespace omnipitch
