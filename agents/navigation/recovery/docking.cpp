#include "omnipitch/agents/navigation/recovery/docking.h"

#include <utility>

namespace omnipitch::navigation {
namespace {

constexpr int docking_headings = 36;
constexpr double longest_run_in = 6.0;     // robot radii
constexpr double run_in_stride = 0.05;     // m
constexpr double turning_room = 0.03;      // m beyond the robot's radius, at the entry
constexpr double least_dock_gap = 0.007;   // m
constexpr double entry_tolerance = 0.025;  // m
constexpr double aligned_within = 0.03;    // rad
constexpr double steepest_slant = 0.2;     // rad
constexpr double docking_speed = 0.4;      // m/s

}  // namespace

bool Docking::begin(const Observation& now, const MoveRequest& request) {
  const ObstacleMap::Sizes& sizes = map_.sizes();
  const Vec2 goal = request.destination;
  const bool had_failed = std::exchange(approach_, std::nullopt).has_value();
  has_entered_ = false;
  if (had_failed || request.target || sizes.radius == sizes.half_width ||
      distance(now.body(robot_).position, goal) > sizes.radius) {
    return false;
  }

  for (int turn = 0; turn < (request.facing ? 1 : docking_headings); ++turn) {
    const double heading = request.facing.value_or(2 * pi * turn / docking_headings);
    for (const double sense : {1.0, -1.0}) {
      const std::optional<Approach> found = find_approach(now.world, goal, heading, sense);
      if (found && (!approach_ || found->gap > approach_->gap + least_dock_gap / 2))
        approach_ = found;
      if (!request.facing) break;  // backing in is needed only to face a given way
    }
  }
  return approach_.has_value();
}

/// `sense` is 1 to drive in forwards, and -1 backwards.
std::optional<Docking::Approach> Docking::find_approach(const World& world, Vec2 goal,
                                                        double heading, double sense) const {
  const DistanceField& field = map_.field();
  const double radius = map_.sizes().radius;
  double gap = unlimited;
  for (int step = 0; step * run_in_stride < longest_run_in * radius; ++step) {
    const Vec2 place = goal - direction(heading) * (sense * step * run_in_stride);
    gap = std::min(
        gap, field.gap_to(world.hull_of(robot_, place, heading), map_.sizes().roomy - radius));
    if (gap < least_dock_gap) break;

    // Beside a wall the entry lies a little off the line, and the robot edges over as it drives in.
    const auto [room, obstacle] = field.nearest(place);
    const double shortfall = radius + turning_room - room;
    if (shortfall <= 0.0) return Approach{goal, place, heading, gap};
    const Vec2 entry = place + obstacle->outward(place) * shortfall;
    if (shortfall < step * run_in_stride * steepest_slant / 2 &&
        field.gap_at(entry) > radius + turning_room / 2) {
      return Approach{goal, entry, heading, gap};
    }
  }
  return std::nullopt;
}

std::optional<Vec2> Docking::entry(const BodyState& robot, const MoveRequest& request) {
  if (approach_ && approach_->goal != request.destination) approach_.reset();
  if (!approach_) return std::nullopt;
  has_entered_ = has_entered_ || distance(robot.position, approach_->entry) < entry_tolerance;
  return has_entered_ ? std::nullopt : std::optional(approach_->entry);
}

std::optional<Command> Docking::command(const BodyState& robot, const Mobility& mobility) const {
  if (!approach_ || !has_entered_) return std::nullopt;

  // It steers on to the line through the goal, and is straight by the time it gets there.
  const Vec2 left = to_frame(approach_->goal - robot.position, direction(approach_->heading));
  const double slant = std::abs(left.x) > entry_tolerance ? std::atan(2 * left.y / left.x) : 0.0;
  const double error = wrap_angle(
      approach_->heading + std::clamp(slant, -steepest_slant, steepest_slant) - robot.heading);
  const double speed = std::min(docking_speed, mobility.speed_to_settle(std::abs(left.x)));
  return Command{
      .mode = CommandMode::Local,
      .velocity = {std::abs(error) < aligned_within ? std::copysign(speed, left.x) : 0.0, 0.0},
      .omega = mobility.turn_rate_to_settle(error - robot.omega * mobility.response / 2)};
}

}  // namespace omnipitch::navigation
