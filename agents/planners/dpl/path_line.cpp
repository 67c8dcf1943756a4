#include "omnipitch/agents/planners/dpl/path_line.h"

#include <utility>

#include "omnipitch/agents/planners/common/collision_cone.h"

namespace omnipitch {
namespace {

// X may take the whole acceleration on its ramps. Y keeps this share even so, as it could otherwise
// not stop; the drive then scales both into its cone, and the pose controller makes up the loss.
constexpr double min_side_share = 0.5;

// Keeps the check range finite where X takes the whole speed.
constexpr double min_side_speed = 0.01;  // m/s

constexpr double on_the_line = 1e-3;          // m
constexpr double still_obstacle_speed = 0.1;  // m/s, above what a camera's noise gives

/// The other side of a right triangle: what a limit leaves for Y when X has `used` some.
double left_for_y(double limit, double used) {
  return std::sqrt(std::max(0.0, square(limit) - square(used)));
}

}  // namespace

PathLine::PathLine(const World& world, const LineLimits& limits) : world_(world), limits_(limits) {
  allow_for_bodies(world);
}

void PathLine::allow_for_bodies(const World& world) {
  for (const Body& body : world.bodies)
    widest_radius_ = std::max(widest_radius_, 2 * body.radius + limits_.margin);
}

void PathLine::start(const PlannerInput& input, const TrapezoidalProfile& profile) {
  profile_ = profile;
  cruising_ = {.speed = std::max(left_for_y(limits_.speed, profile.cruise), min_side_speed),
               .acceleration = limits_.acceleration};
  ramping_ = {.speed = cruising_.speed,
              .acceleration = std::max(left_for_y(limits_.acceleration, profile.acceleration),
                                       limits_.acceleration * min_side_share)};
  origin_ = input.self.position;
  axis_ = unit(input.line_of_sight());
  heading_ = input.self.heading;
  started_at_ = input.now.time;
  position_ = {};
  velocity_ = {};
  passed_.assign(input.now.world.bodies.size(), false);
  first_obstacle_decides_ = std::exchange(met_lasting_conflict_, false);
  fixed_way_ = 0.0;
}

std::optional<BodyState> PathLine::advance(const PlannerInput& input,
                                           std::span<const LowPassVelocity> filters) {
  const double dt = world_.dt();
  const double time = input.now.time - started_at_;
  const bool time_is_up = time >= profile_.duration();
  position_.x = profile_.position_at(time);
  velocity_.x = profile_.speed_at(time + dt);
  if (time_is_up && std::abs(position_.y) < on_the_line &&
      std::abs(velocity_.y) * dt < on_the_line) {
    encounters_.clear();
    return BodyState{.position = to_field({profile_.length, 0.0}), .heading = heading_};
  }

  const SideLimits& side = profile_.cruises_at(time) ? cruising_ : ramping_;
  const double speed_before = velocity_.y;
  const bool may_return = find_encounters(input, filters);
  if (may_return) fixed_way_ = 0.0;
  if (first_obstacle_decides_ && fixed_way_ == 0.0)
    fixed_way_ = way_round_nearest(velocity_, encounters_);
  switch (evade(velocity_, encounters_, side, dt, fixed_way_)) {
    case Evasion::Saturated: return fail("no sideways speed left");
    case Evasion::Conflicting:
      met_lasting_conflict_ = threats_stand_still();
      return fail("obstacles on both sides");
    case Evasion::Evading:
      if (time_is_up) return fail("no line left to evade along");
      break;
    case Evasion::NotNeeded:
      if (may_return) {
        velocity_.y = return_speed(position_.y, velocity_.y, side, ramping_.acceleration, dt);
      } else if (time_is_up) {
        return fail("no line left to pass along");
      }
  }

  const BodyState wanted{.position = to_field(position_),
                         .velocity = from_frame(velocity_, axis_),
                         .heading = heading_};
  position_.y += (speed_before + velocity_.y) * dt / 2;
  return wanted;
}

bool PathLine::find_encounters(const PlannerInput& input,
                               std::span<const LowPassVelocity> filters) {
  // What a lidar finds is not in the briefing.
  if (world_.bodies[input.own.id].sees == Sight::Lidar) allow_for_bodies(input.now.world);
  encounters_.clear();
  bool passed_all = true;
  const auto meet = [&](BodyId id, const BodyState& body, double grown) {
    const Encounter encounter{
        .offset = to_frame(body.position - input.self.position, axis_),
        .velocity = to_frame(filters.empty() ? body.velocity : filters[id].velocity(), axis_),
        .radius = grown + limits_.margin};
    if (length(encounter.offset) - encounter.radius > range_for(encounter.radius)) return;

    // Turning back shrinks beta again, so an obstacle stays passed until it is ahead once more.
    passed_[id] = encounter.is_behind(velocity_) || (passed_[id] && !encounter.is_ahead(velocity_));
    passed_all = passed_all && passed_[id];
    encounters_.push_back(encounter);
  };
  input.for_each_obstacle(range_for(widest_radius_) + limits_.margin, meet);
  return passed_all;
}

bool PathLine::threats_stand_still() const {
  return std::ranges::none_of(encounters_, [&](const Encounter& encounter) {
    return encounter.threatens(velocity_) && length(encounter.velocity) > still_obstacle_speed;
  });
}

double PathLine::range_for(double radius) const {
  return check_range(radius, profile_.cruise + limits_.obstacle_speed, cruising_);
}

std::nullopt_t PathLine::fail(const char* why) {
  failure_ = why;
  return std::nullopt;
}

void PathLine::draw(Canvas& canvas) const {
  const Vec2 robot = to_field(position_);
  Layer& line = canvas.layer("path line");
  line.line(origin_, to_field({profile_.length, 0.0}), planner_colours::plan);
  line.line(robot, to_field({position_.x, 0.0}), planner_colours::guide);

  Layer& cones = canvas.layer("collision cones");
  for (const Encounter& encounter : encounters_) {
    const Vec2 offset = from_frame(encounter.offset, axis_);
    const CollisionCone cone = cone_around(offset, encounter.radius);
    draw_cone(cones, robot, cone, cone.distance,
              encounter.threatens(velocity_) ? planner_colours::danger : planner_colours::clear);
    cones.circle(robot + offset, encounter.radius, planner_colours::guide);
    cones.line(robot, robot + from_frame(velocity_ - encounter.velocity, axis_),
               planner_colours::choice);
  }
  canvas.layer("check range")
      .circle(robot, widest_radius_ + range_for(widest_radius_), planner_colours::guide);
}

}  // namespace omnipitch
