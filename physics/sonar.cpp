#include "omnipitch/physics/sonar.h"

namespace omnipitch {
namespace {

constexpr double widest_ray_spacing = 0.1;  // rad; at 1.8 m a robot still cannot slip between rays

/// The distance to the first thing that any ray of the beam meets.
template <class Cast>
double sweep(const Sonar& sonar, const Ray& centre, Cast cast_one) {
  const int rays_each_side = static_cast<int>(std::ceil(sonar.beam / 2 / widest_ray_spacing));
  double nearest = cast_one(centre).value_or(unlimited);
  for (int ray = 1; ray <= rays_each_side; ++ray) {
    const Vec2 turn = direction(sonar.beam / 2 * ray / rays_each_side);
    for (const Vec2 along : {from_frame(turn, centre.along), to_frame(centre.along, turn)}) {
      nearest = std::min(nearest, cast_one(Ray{centre.origin, along}).value_or(unlimited));
    }
  }
  return nearest;
}

}  // namespace

void read_sonars(const World& world, const Scene& scene, const Neighbours& neighbours, BodyId robot,
                 std::vector<double>& ranges) {
  const RobotSpec& spec = world.spec_of(robot);
  const BodyState& state = scene.bodies[robot];
  ranges.clear();
  for (const Sonar& sonar : spec.sonars) {
    const Vec2 along = direction(state.heading + sonar.angle);
    const Ray centre{state.position + along * spec.radius, along};

    double range = sonar.range;
    for (const Wall& wall : world.walls) {
      if (wall.gap_to(centre.origin) >= range) continue;
      range = std::min(range, sweep(sonar, centre, [&](const Ray& ray) {
                         return cast(ray, wall.line, wall.thickness / 2);
                       }));
    }
    neighbours.for_each_near(centre.origin, range, [&](BodyId id) {
      if (id == robot || id == world.ball) return;
      const Disc hull{scene.bodies[id].position, world.bodies[id].radius};
      range =
          std::min(range, sweep(sonar, centre, [&](const Ray& ray) { return cast(ray, hull); }));
    });
    ranges.push_back(range);
  }
}

}  // namespace omnipitch
