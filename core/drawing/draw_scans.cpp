#include <algorithm>

#include "omnipitch/core/drawing/draw_world.h"
#include "omnipitch/core/model/quantities.h"
#include "omnipitch/core/sensors/lidar.h"

namespace omnipitch {
namespace {

constexpr std::size_t most_scans = 64;
constexpr std::size_t most_scans_with_rays = 4;  // more would hide the floor
constexpr std::uint32_t most_rays = 60;          // of one scan

/// The scene without the bodies whose numbers no beam can be cast against.
Scene castable(const World& world, Scene scene) {
  scene.bodies.resize(world.bodies.size(), {.present = false});
  for (BodyId id = 0; id < world.body_count(); ++id) {
    BodyState& state = scene.bodies[id];
    state.present = state.present && coordinate_range.contains(state.position.x) &&
                    coordinate_range.contains(state.position.y) &&
                    Range{}.contains(state.heading) &&
                    range_of(&Body::radius).contains(world.bodies[id].radius);
  }
  return scene;
}

struct CastScan {
  const Lidar& lidar;
  const BodyState& robot;
  std::span<const double> ranges;  // m

  [[nodiscard]] Vec2 along(std::uint32_t beam, double range) const {
    const Vec2 offset = Vec2{lidar.x, lidar.y} + direction(lidar.angle_of(beam)) * range;
    return robot.position + rotated(offset, robot.heading);
  }
};

/// Some of the beams, which show the field of view and the range.
void add_rays(Drawing& drawing, const CastScan& scan, Colour colour, const DrawOptions& options) {
  const std::uint32_t rays = std::min(scan.lidar.beams, most_rays);
  for (std::uint32_t ray = 0; ray < rays; ++ray) {
    const std::uint32_t beam = ray * (scan.lidar.beams - 1) / std::max(rays - 1, 1U);
    const double range = std::min(scan.ranges[beam], scan.lidar.range);
    drawing.path({scan.along(beam, 0.0), scan.along(beam, range)}, faded(colour, 0.12),
                 options.points(1));
  }
}

void add_hits(Drawing& drawing, const CastScan& scan, Colour colour, const DrawOptions& options) {
  const Vec2 half = Vec2{1, 1} * options.points(1.2);
  Vec2 last{unlimited, unlimited};
  for (std::uint32_t beam = 0; beam < scan.lidar.beams; ++beam) {
    if (scan.ranges[beam] == unlimited) continue;
    const Vec2 hit = scan.along(beam, scan.ranges[beam]);
    if (distance(hit, last) < half.x || !options.visible.contains(hit)) continue;
    drawing.rectangle(hit - half, hit + half, colour);
    last = hit;
  }
}

}  // namespace

bool has_lidar(const World& world, BodyId id) {
  const Body& body = world.bodies[id];
  return body.kind == BodyKind::Robot && body.model < world.models.size() &&
         !world.spec_of(id).lidars.empty();
}

Drawing draw_scans(const World& world, const Scene& scene, const DrawOptions& options,
                   std::optional<BodyId> only) {
  std::vector<BodyId> robots;
  for (BodyId id = 0; id < world.body_count() && robots.size() < most_scans; ++id) {
    if (id == only.value_or(id) && has_lidar(world, id)) robots.push_back(id);
  }
  if (robots.empty()) return {};

  const Scene solid = castable(world, scene);
  const Neighbours neighbours(world, solid);
  Drawing drawing;
  std::vector<double> ranges;
  for (const BodyId id : robots) {
    if (!solid.bodies[id].present) continue;
    const Lidar& lidar = world.spec_of(id).lidars.front();
    cast_scan(world, solid, neighbours, id, lidar, ranges);
    const CastScan scan{.lidar = lidar, .robot = solid.bodies[id], .ranges = ranges};
    const Colour colour = options.colour_of(world, id);
    if (robots.size() <= most_scans_with_rays) add_rays(drawing, scan, colour, options);
    add_hits(drawing, scan, colour, options);
  }
  return drawing;
}

}  // namespace omnipitch
