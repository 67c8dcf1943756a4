#pragma once

#include <span>
#include <vector>

#include "omnipitch/core/math/bounds.h"
#include "omnipitch/core/model/robot_spec.h"

namespace omnipitch {

/// Where the beams of one scan start, and which way each points.
class BeamFan {
 public:
  /// For a lidar on a robot that stands at `position`, facing `heading`.
  void aim(const Lidar& lidar, Vec2 position, double heading);

  [[nodiscard]] Vec2 origin() const { return origin_; }
  [[nodiscard]] std::size_t size() const { return directions_.size(); }
  /// A unit vector in the field's frame.
  [[nodiscard]] Vec2 direction_of(std::size_t beam) const { return directions_[beam]; }

  /// The direction of `offset` in beams from the first, counter-clockwise: from 0 up to one turn.
  /// It is right to 2e-5 rad.
  [[nodiscard]] double beam_at(Vec2 offset) const {
    const Vec2 local = to_frame(offset, directions_.front());
    const double x = std::abs(local.x);
    const double y = std::abs(local.y);
    double angle = arctangent(std::min(x, y) / (std::max(x, y) + 1e-300));
    angle = y > x ? pi / 2 - angle : angle;
    angle = local.x < 0.0 ? pi - angle : angle;
    return (local.y < 0.0 ? 2 * pi - angle : angle) * beams_per_radian_;
  }

  /// Calls `visit(first, end)` for runs of beams that include all from the direction of `right`
  /// counter-clockwise to that of `left`. Those are at most half a turn apart.
  template <class Visit>
  void for_each_run(Vec2 right, Vec2 left, Visit visit) const {
    const double from = beam_at(right) - slack_;
    double to = beam_at(left) + slack_;
    if (to < from) to += turn_;
    visit_run(from, to, visit);
    if (to >= turn_) visit_run(from - turn_, to - turn_, visit);
  }

  /// For an `Archive`.
  void persist(auto& archive) { archive(origin_, directions_, beams_per_radian_, turn_, slack_); }

 private:
  /// For 0 to 1: formula 4.4.47 of Abramowitz and Stegun, several times as fast as `std::atan`.
  static double arctangent(double ratio) {
    const double r2 = ratio * ratio;
    return ratio *
           (0.999866 + r2 * (-0.3302995 + r2 * (0.180141 + r2 * (-0.085133 + r2 * 0.0208351))));
  }

  template <class Visit>
  void visit_run(double from, double to, Visit& visit) const {
    const auto count = static_cast<double>(size());
    const auto first = static_cast<std::size_t>(std::clamp(from + 1, 0.0, count));
    const auto end = static_cast<std::size_t>(std::clamp(to + 1, 0.0, count));
    if (first < end) visit(first, end);
  }

  Vec2 origin_;
  std::vector<Vec2> directions_;
  double beams_per_radian_ = 0.0;
  double turn_ = 0.0;   // beams in a whole turn
  double slack_ = 0.0;  // beams, for the error of `beam_at`
};

}  // namespace omnipitch
