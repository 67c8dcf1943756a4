#include "omnipitch/agents/planners/common/collision_cone.h"

namespace omnipitch {
namespace {

// The planners compare every pair of cones, and a map or a scan gives hundreds of short walls.
constexpr std::size_t max_separate_walls = 16;

/// The part of `line` within the disc, which it must reach.
Segment part_within(const Segment& line, const Disc& disc) {
  const Vec2 along = unit(line.to - line.from);
  const Vec2 centre = to_frame(disc.centre - line.from, along);
  const double half_chord = std::sqrt(std::max(0.0, square(disc.radius) - square(centre.y)));
  const auto at = [&](double run) {
    return line.from + along * std::clamp(run, 0.0, distance(line.from, line.to));
  };
  return {at(centre.x - half_chord), at(centre.x + half_chord)};
}

/// The cone around all points within `radius` of the segment.
CollisionCone cone_around(Vec2 apex, const Segment& line, double radius) {
  CollisionCone cone = cone_around(nearest_point(line, apex) - apex, radius);
  if (cone.distance <= radius) return cone;

  double left = 0.0;
  double right = 0.0;
  for (const Vec2 end : {line.from, line.to}) {
    const CollisionCone cap = cone_around(end - apex, radius);
    const double turn = wrap_angle(cap.bearing - cone.bearing);
    left = std::max(left, turn + cap.half_width);
    right = std::min(right, turn - cap.half_width);
  }
  cone.bearing = wrap_angle(cone.bearing + (left + right) / 2);
  cone.half_width = (left - right) / 2;
  return cone;
}

double right_edge(const CollisionCone& cone) { return cone.bearing - cone.half_width; }
double left_edge(const CollisionCone& cone) { return cone.bearing + cone.half_width; }

}  // namespace

void merge_overlapping(std::vector<CollisionCone>& cones, std::size_t first) {
  const std::span<CollisionCone> still = std::span(cones).subspan(first);
  if (still.empty()) return;
  std::ranges::stable_sort(still, {}, right_edge);

  std::size_t last = 0;
  for (const CollisionCone& next : still.subspan(1)) {
    CollisionCone& merged = still[last];
    if (right_edge(next) >= left_edge(merged)) {
      still[++last] = next;
      continue;
    }
    const double right = right_edge(merged);
    const double left = std::max(left_edge(merged), left_edge(next));
    merged = {.bearing = (left + right) / 2,
              .half_width = (left - right) / 2,
              .distance = std::min(merged.distance, next.distance)};
  }
  cones.resize(first + last + 1);
}

CollisionCone cone_around(Vec2 offset, double radius) {
  const double range = length(offset);
  return {.bearing = angle_of(offset),
          .half_width = range > radius ? std::asin(radius / range) : pi / 2,
          .distance = range};
}

std::vector<ParamSpec> with_active_region_params(std::vector<ParamSpec> params) {
  params.push_back({.name = "lookout",
                    .help = "m from the hull within which obstacles count (1.5)",
                    .range = Range{.low = 0.0, .high = 1e3}.in(Unit::Metres)});
  params.push_back({.name = "margin",
                    .help = "m added to each obstacle's radius (0.1)",
                    .range = Range{.low = 0.0, .high = 10.0}.in(Unit::Metres).usually(0, 3)});
  return params;
}

ActiveRegion read_active_region(const Params& params) {
  const ActiveRegion defaults;
  return {.range = find_number(params, "lookout").value_or(defaults.range),
          .margin = find_number(params, "margin").value_or(defaults.margin)};
}

void find_cones(const PlannerInput& input, const ActiveRegion& active_region,
                std::vector<CollisionCone>& cones) {
  const Vec2 here = input.self.position;
  const double horizon = length(input.line_of_sight());
  cones.clear();
  input.for_each_obstacle(active_region.range, [&](BodyId, const BodyState& body, double radius) {
    if (distance(here, body.position) - radius > horizon) return;
    cones.push_back(cone_around(body.position - here, radius + active_region.margin));
    cones.back().velocity = body.velocity;
  });

  const World& world = input.now.world;
  const double radius = world.bodies[input.own.id].radius;
  const Disc region{here, std::min(active_region.range + radius, horizon)};
  const std::size_t body_count = cones.size();
  world.for_each_wall_near(here, region.radius, [&](const Wall& wall) {
    if (distance(wall.line, here) >= region.radius) return;
    const double grown = wall.thickness / 2 + radius + active_region.margin;
    cones.push_back(cone_around(here, part_within(wall.line, region), grown));
  });
  if (cones.size() - body_count > max_separate_walls) merge_overlapping(cones, body_count);
}

void draw_cone(Layer& layer, Vec2 apex, const CollisionCone& cone, double reach, Colour colour) {
  constexpr int steps_each_side = 6;
  std::vector<Vec2> corners{apex};
  for (int step = -steps_each_side; step <= steps_each_side; ++step) {
    const double angle = cone.bearing + cone.half_width * step / steps_each_side;
    corners.push_back(apex + direction(angle) * reach);
  }
  layer.area(std::move(corners), colour);
}

}  // namespace omnipitch
