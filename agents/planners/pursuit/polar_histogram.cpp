#include "omnipitch/agents/planners/pursuit/polar_histogram.h"

namespace omnipitch {
namespace {

constexpr double sector_clearance = 0.02;  // rad between M and the blocked sector
constexpr double min_cross_speed = 0.05;   // m/s across the line of sight that picks a side

}  // namespace

std::optional<double> PolarHistogram::deviate(const PlannerInput& input,
                                              const TargetKinematics& target, double heading) {
  find_cones(input, active_region_, cones_);
  deviation_point_.reset();
  const CollisionCone* blocker = find_blocker(heading);
  if (blocker == nullptr) {
    side_ = 0.0;
    return heading;
  }

  if (side_ == 0.0) {
    // M must lie on the side of the line of sight to which the target is heading. Of the two ways
    // round that put it there, and for a target that favours neither side, take the shorter.
    const double lead = wrap_angle(heading - target.bearing);
    const double left = turn_to_free(heading, 1.0);
    const double right = turn_to_free(heading, -1.0);
    const bool left_only = target.across > min_cross_speed && lead - right < 0.0;
    const bool right_only = target.across < -min_cross_speed && lead + left > 0.0;
    side_ = left_only || (!right_only && left <= right) ? 1.0 : -1.0;
  }

  const double turn = turn_to_free(heading, side_);
  if (turn == unlimited) return std::nullopt;
  const double deviated = wrap_angle(heading + side_ * turn);
  deviation_point_ = direction(deviated) * blocker->distance;
  return deviated;
}

const CollisionCone* PolarHistogram::find_blocker(double angle) const {
  const auto found =
      std::ranges::find_if(cones_, [&](const CollisionCone& cone) { return cone.contains(angle); });
  return found == cones_.end() ? nullptr : &*found;
}

double PolarHistogram::turn_to_free(double angle, double side) const {
  for (double turn = 0.0; turn < 2 * pi;) {
    const double trial = angle + side * turn;
    const CollisionCone* blocker = find_blocker(trial);
    if (blocker == nullptr) return turn;
    turn += side * wrap_angle(blocker->bearing - trial) + blocker->half_width + sector_clearance;
  }
  return unlimited;
}

void PolarHistogram::draw(Canvas& canvas, Vec2 robot) const {
  Layer& layer = canvas.layer("polar histogram");
  layer.circle(robot, active_region_.range, planner_colours::guide);
  for (const CollisionCone& cone : cones_)
    draw_cone(layer, robot, cone, active_region_.range, planner_colours::danger);
  if (deviation_point_) {
    layer.line(robot, robot + *deviation_point_, planner_colours::choice);
    layer.text(robot + *deviation_point_, "M", planner_colours::choice);
  }
}

}  // namespace omnipitch
