#include "omnipitch/core/sensors/sonar.h"

#include "omnipitch/core/model/quantities.h"
#include "omnipitch/core/sensors/sensor_kinds.h"

namespace omnipitch {
namespace {

struct Beam {
  Ray axis;
  Vec2 spread;  // the cosine and sine of half its width
};

/// The distance to a convex shape within the beam: to its nearest point if the beam holds that,
/// else along one of the beam's edges. The shape is all points within `radius` of `core`.
double echo(const Beam& beam, const Segment& core, double radius) {
  const auto& [origin, along] = beam.axis;
  const Vec2 nearest = nearest_point(core, origin) - origin;
  const double range = length(nearest);
  if (range <= radius || dot(nearest, along) >= range * beam.spread.x) {
    return std::max(0.0, range - radius);
  }
  return std::min(cast({origin, from_frame(beam.spread, along)}, core, radius).value_or(unlimited),
                  cast({origin, to_frame(along, beam.spread)}, core, radius).value_or(unlimited));
}

/// From the hull's centre to its edge, along a unit vector.
double reach_of(const Hull& hull, Vec2 along) {
  double reach = hull.radius;
  hull.for_each_side([&](const Segment& side) {
    reach = std::min(reach, cast({hull.centre, along}, side, 0.0).value_or(unlimited));
  });
  return reach;
}

void measure_sonar(const Sonar& sonar, const SensorInput& input, std::vector<double>& readings) {
  readings.push_back(read_sonar(input.world, input.scene, input.neighbours, input.robot, sonar));
}

constexpr auto sonar_settings = std::to_array<SensorSetting<Sonar>>({
    {"angle", &Sonar::angle,
     between(-2 * pi, 2 * pi, Unit::Radians).usually(6.3 * pi / 180, unlimited), /*is_angle=*/true},
    {"beam", &Sonar::beam, between(0, pi, Unit::Radians).usually(3.2 * pi / 180, unlimited),
     /*is_angle=*/true},
    {"range", &Sonar::range, positive(100).in(Unit::Metres).usually(0, 20)},
});

}  // namespace

const SensorKind<Sonar> sonar_kind{.name = "sonar",
                                   .most = 64,
                                   .settings = sonar_settings,
                                   .fitted = &RobotSpec::sonars,
                                   .readings = &Onboard::sonars,
                                   .measure = measure_sonar};

double read_sonar(const World& world, const Scene& scene, const Neighbours& neighbours,
                  BodyId robot, const Sonar& sonar) {
  const BodyState& state = scene.bodies[robot];
  if (!state.present) return sonar.range;

  const Vec2 along = direction(state.heading + sonar.angle);
  const Vec2 origin = state.position + along * reach_of(scene.hull(world, robot), along);
  const Beam beam{.axis = {origin, along}, .spread = direction(sonar.beam / 2)};

  double range = sonar.range;
  world.for_each_wall_near(origin, range, [&](const Wall& wall) {
    if (wall.gap_to(origin) >= range) return;
    // A robot that presses on a thin wall sinks in a little, and must not see through it.
    const bool is_sunk_in = crosses({state.position, origin}, wall.line);
    range = is_sunk_in ? 0.0 : std::min(range, echo(beam, wall.line, wall.thickness / 2));
  });
  neighbours.for_each_near(origin, range, [&](BodyId id) {
    if (id == robot || id == world.ball) return;
    const Hull hull = scene.hull(world, id);
    if (hull.is_round())
      range = std::min(range, echo(beam, {hull.centre, hull.centre}, hull.radius));
    hull.for_each_side(
        [&](const Segment& side) { range = std::min(range, echo(beam, side, 0.0)); });
  });
  return range;
}

}  // namespace omnipitch
