#include "omnipitch/core/drawing/draw_robot.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace omnipitch {
namespace {

// Radii in points.
constexpr double least_for_number = 5.5;  // on the robot; below this it stands beside it
constexpr double least_for_wheels = 13.0;

/// A robot's own frame, in which lengths are in radii and x is forwards.
struct RobotFrame {
  Vec2 centre;
  Vec2 forward;
  double radius = 0.0;  // m
  double front = 1.0;   // radii from the centre to the flat front; 1 for a round robot

  [[nodiscard]] Vec2 at(Vec2 radii) const { return centre + from_frame(radii * radius, forward); }
  [[nodiscard]] bool is_round() const { return front >= 1; }
  /// The middle of its top, which a flat front moves back.
  [[nodiscard]] Vec2 middle() const { return at({(front - 1) / 3, 0.0}); }
};

/// The robot's outline, shrunk by `inset` radii.
void add_hull(Drawing& drawing, const RobotFrame& frame, double inset, int sides, Colour colour) {
  const double radius = 1 - inset;
  if (frame.is_round()) {
    drawing.disc({frame.centre, radius * frame.radius}, colour);
    return;
  }
  const double opening = std::acos(std::clamp((frame.front - inset) / radius, 0.0, 1.0));
  std::vector<Vec2> corners(sides + 1);
  for (int i = 0; i <= sides; ++i)
    corners[i] = frame.at(direction(opening + 2 * (pi - opening) * i / sides) * radius);
  drawing.area(std::move(corners), colour);
}

void add_wheels(Drawing& drawing, const RobotFrame& frame, const RobotSpec& spec) {
  static constexpr std::array left_and_right{pi / 2, -pi / 2};
  const std::span<const double> angles =
      spec.is_differential() ? left_and_right : std::span<const double>(spec.wheels.angles);
  for (const double angle : angles.first(std::min(angles.size(), max_wheels))) {
    const Vec2 out = direction(angle);
    const Vec2 half = left_of(out) * 0.22;
    drawing.capsule({frame.at(out * 0.84 + half), frame.at(out * 0.84 - half)}, 0.06 * frame.radius,
                    palette::wheel);
  }
}

/// The kicker's bar, or on a round robot a triangle.
void add_front(Drawing& drawing, const RobotFrame& frame, bool is_large) {
  if (frame.is_round()) {
    drawing.area({frame.at({1.0, 0.0}), frame.at({0.7, 0.24}), frame.at({0.7, -0.24})},
                 palette::white);
    return;
  }
  const double half = std::sqrt(1 - square(frame.front)) * (is_large ? 0.68 : 0.95);
  const double thickness = is_large ? 0.1 : 0.24;
  const double x = frame.front - thickness / 2;
  drawing.path({frame.at({x, half}), frame.at({x, -half})}, palette::white,
               thickness * frame.radius);
}

/// It points forwards. `size` is in m.
void add_chevron(Drawing& drawing, const RobotFrame& frame, double size) {
  const auto at = [&](Vec2 point) {
    return frame.middle() + from_frame(point * size, frame.forward);
  };
  drawing.path({at({-0.22, 0.4}), at({0.26, 0.0}), at({-0.22, -0.4})}, palette::hull, 0.24 * size);
}

/// A robot that is not round: its footprint, and a chevron within it.
void add_footprint_shapes(Drawing& drawing, const World& world, const DrawnBody& robot,
                          const DrawOptions& options) {
  const Hull hull = world.hull_of(robot.id, robot.disc.centre, robot.heading);
  std::vector<Vec2> corners;
  hull.for_each_side([&](const Segment& side) { corners.push_back(side.to); });
  drawing.area(corners, robot.colour);

  Vec2 middle;
  for (const Vec2 corner : corners) middle += corner / static_cast<double>(corners.size());
  const double room = -hull.gap_to(middle);
  if (room < options.points(2)) return;
  add_chevron(drawing, {.centre = middle, .forward = hull.axis, .radius = room}, 1.3 * room);
}

}  // namespace

std::span<const Vec2> footprint_of(const World& world, BodyId robot) {
  if (world.bodies[robot].model >= world.models.size()) return {};
  return world.spec_of(robot).footprint;
}

void add_robot_shapes(Drawing& drawing, const World& world, const DrawnBody& robot,
                      const DrawOptions& options) {
  const Body& body = world.bodies[robot.id];
  const auto [centre, radius] = robot.disc;
  const bool is_player = body.team != Team::None;
  const bool fits_number = radius >= options.points(least_for_number);
  if (is_player && !fits_number) {
    const Vec2 beside = centre + Vec2{radius + options.points(6), radius + options.points(2)};
    drawing.number(beside, body.number, options.points(13),
                   mixed(robot.colour, palette::white, 0.4));
  }
  if (radius < options.points(least_detailed_radius)) {
    drawing.disc(robot.disc, robot.colour);
    return;
  }

  if (!footprint_of(world, robot.id).empty()) {
    add_footprint_shapes(drawing, world, robot, options);
    return;
  }

  RobotFrame frame{.centre = centre, .forward = direction(robot.heading), .radius = radius};
  const RobotSpec* spec = body.model < world.models.size() ? &world.spec_of(robot.id) : nullptr;
  if (spec != nullptr && spec->kicker)
    frame.front = std::min(1.0, std::max(0.5, spec->kicker->face_distance / spec->radius));

  const bool is_large = radius >= options.points(least_for_wheels);
  const int sides = is_large ? 48 : 16;
  const double top_radius = is_large ? 0.62 * radius : radius;  // of the part in its colour
  if (is_large) {
    add_hull(drawing, frame, 0.0, sides, mixed(palette::hull, robot.colour, 0.75));
    add_hull(drawing, frame, 0.045, sides, palette::hull);
    if (spec != nullptr) add_wheels(drawing, frame, *spec);
    drawing.disc({frame.middle(), top_radius}, robot.colour);
  } else {
    add_hull(drawing, frame, 0.0, sides, robot.colour);
  }
  if (is_large || is_player) add_front(drawing, frame, is_large);

  if (!is_player) {
    add_chevron(drawing, frame, top_radius);
  } else if (fits_number) {
    const double height = (body.number < 10 ? 1.75 : 1.45) * top_radius;
    drawing.number(frame.middle(), body.number, height, palette::hull);
  }
}

}  // namespace omnipitch
