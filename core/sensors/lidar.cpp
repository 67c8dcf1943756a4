#include "omnipitch/core/sensors/lidar.h"

#include "omnipitch/core/math/random.h"
#include "omnipitch/core/model/quantities.h"
#include "omnipitch/core/sensors/beam_fan.h"
#include "omnipitch/core/sensors/sensor_kinds.h"

namespace omnipitch {
namespace {

/// Finds the nearest surface along each beam as a depth buffer does: each shape shortens the beams
/// that it covers. Shapes behind what is known already are skipped in groups, so the cost follows
/// what is in sight, not the size of the map.
class RangeBuffer {
 public:
  RangeBuffer(const BeamFan& fan, std::span<double> ranges) : fan_(fan), ranges_(ranges) {}

  /// A surface that faces to its left.
  void add_face(const Segment& face) {
    const Vec2 right = face.from - fan_.origin();
    const Vec2 left = face.to - fan_.origin();
    const double area = cross(right, left);
    if (area <= 0.0) return;

    fan_.for_each_run(right, left, [&](std::size_t first, std::size_t end) {
      for (std::size_t beam = first; beam < end; ++beam) {
        // Faces that share a corner work out the same number for it, so no beam slips between.
        const double past_right = cross(right, fan_.direction_of(beam));
        const double short_of_left = cross(fan_.direction_of(beam), left);
        if (past_right < 0.0 || short_of_left < 0.0) continue;
        ranges_[beam] = std::min(ranges_[beam], area / (past_right + short_of_left));
      }
    });
  }

  void add(const Disc& disc) {
    const Vec2 centre = disc.centre - fan_.origin();
    const double tangent_squared = dot(centre, centre) - square(disc.radius);
    if (tangent_squared <= 0.0) {
      std::ranges::fill(ranges_, 0.0);
      return;
    }
    const Vec2 middle = centre * std::sqrt(tangent_squared);
    const Vec2 aside = left_of(centre) * disc.radius;
    fan_.for_each_run(middle - aside, middle + aside, [&](std::size_t first, std::size_t end) {
      for (std::size_t beam = first; beam < end; ++beam) {
        const std::optional<double> hit = cast({fan_.origin(), fan_.direction_of(beam)}, disc);
        ranges_[beam] = std::min(ranges_[beam], hit.value_or(unlimited));
      }
    });
  }

  void add(const Wall& wall) {
    if (wall.kind == WallKind::Map) {
      add_face(wall.line);
      return;
    }
    const auto [from, to] = wall.line;
    const Vec2 aside = left_of(unit(to - from)) * (wall.thickness / 2);
    add_face({from + aside, to + aside});
    add_face({to - aside, from - aside});
    if (wall.thickness == 0.0) return;
    add(Disc{from, wall.thickness / 2});
    add(Disc{to, wall.thickness / 2});
  }

  void add(const Hull& hull) {
    if (hull.is_round()) add(Disc{hull.centre, hull.radius});
    hull.for_each_side([&](const Segment& side) { add_face({side.to, side.from}); });
  }

  /// Whether some beam still reaches as far as the box, in its direction.
  [[nodiscard]] bool could_see(const Bounds& box) const {
    const double squared_distance = box.squared_distance_to(fan_.origin());
    if (squared_distance == 0.0) return true;

    // The two corners at the ends of the box's silhouette.
    const Vec2 low = box.low - fan_.origin();
    const Vec2 high = box.high - fan_.origin();
    const auto end_of = [&](bool high_x, bool high_y) {
      return Vec2{high_x ? high.x : low.x, high_y ? high.y : low.y};
    };
    const bool east = low.x > 0.0;
    const bool west = high.x < 0.0;
    const bool north = low.y > 0.0;
    const bool south = high.y < 0.0;
    const Vec2 right = end_of(north || (west && !south), west || (south && !east));
    const Vec2 left = end_of(south || (west && !north), east || (south && !west));

    bool is_seen = false;
    fan_.for_each_run(right, left, [&](std::size_t first, std::size_t end) {
      for (std::size_t beam = first; beam < end && !is_seen; ++beam) {
        is_seen = square(ranges_[beam]) > squared_distance;
      }
    });
    return is_seen;
  }

 private:
  const BeamFan& fan_;
  std::span<double> ranges_;  // m
};

/// Evenly spaced quantiles of the standard normal distribution. Picking one costs a tenth of a
/// proper draw, which would take longer than the scan itself. The tails end at 3.7.
const auto& normal_quantiles() {
  static const auto quantiles = [] {
    std::array<double, 4096> table{};
    double z = 0.0;
    for (std::size_t i = 0; i < table.size() / 2; ++i) {
      const double share = (static_cast<double>(i) + 0.5) / table.size();  // between 0 and z
      for (int newton_step = 0; newton_step < 5; ++newton_step) {
        z += (share - std::erf(z / std::sqrt(2.0)) / 2) * std::sqrt(2 * pi) * std::exp(z * z / 2);
      }
      table[2 * i] = z;
      table[2 * i + 1] = -z;
    }
    return table;
  }();
  return quantiles;
}

/// Scans fall on the first tick at or after each multiple of the period.
bool is_scan_due(const Lidar& lidar, const SensorInput& input) {
  const auto scans_by = [&](std::uint64_t tick) {
    return std::floor(input.world.time_at(tick) * lidar.rate + 1e-9);
  };
  return input.tick == 0 || scans_by(input.tick) > scans_by(input.tick - 1);
}

void measure_lidar(const Lidar& lidar, const SensorInput& input, std::vector<double>& ranges) {
  if (!input.scene.bodies[input.robot].present || !is_scan_due(lidar, input)) return;
  cast_scan(input.world, input.scene, input.neighbours, input.robot, lidar, ranges);
  if (lidar.noise == 0.0) return;

  const std::uint64_t stream =
      derive_seed(derive_seed(input.seed, "lidar"), input.world.bodies[input.robot].name);
  Random random(scramble(stream + input.tick));
  const auto& quantiles = normal_quantiles();
  for (double& range : ranges) {
    range = std::max(0.0, range + lidar.noise * quantiles[random.bits() % quantiles.size()]);
  }
}

constexpr auto lidar_settings = std::to_array<SensorSetting<Lidar>>({
    {"beams", &Lidar::beams, {.low = 1, .high = 10'000}},
    {"field_of_view", &Lidar::field_of_view,
     between(pi / 180, 2 * pi, Unit::Radians).usually(7 * pi / 180, unlimited), /*is_angle=*/true},
    {"range", &Lidar::range, positive(1000).in(Unit::Metres).usually(0, 300)},
    {"rate", &Lidar::rate, positive(2000).in(Unit::Hertz).usually(0.5, 2000)},
    {"noise", &Lidar::noise, between(0, 1, Unit::Metres).usually(0, 0.3)},
    {"x", &Lidar::x, between(-10, 10, Unit::Metres)},
    {"y", &Lidar::y, between(-10, 10, Unit::Metres)},
});

}  // namespace

const SensorKind<Lidar> lidar_kind{.name = "lidar",
                                   .most = 1,
                                   .settings = lidar_settings,
                                   .fitted = &RobotSpec::lidars,
                                   .readings = &Onboard::scan,
                                   .measure = measure_lidar};

void cast_scan(const World& world, const Scene& scene, const Neighbours& neighbours, BodyId robot,
               const Lidar& lidar, std::vector<double>& ranges) {
  thread_local BeamFan fan;  // kept only for its memory
  fan.aim(lidar, scene.bodies[robot].position, scene.bodies[robot].heading);

  const double out_of_range = std::nextafter(lidar.range, unlimited);
  ranges.assign(lidar.beams, out_of_range);
  RangeBuffer buffer(fan, ranges);
  world.search_walls(
      fan.origin(),
      [&](const Bounds& group) {
        return group.squared_distance_to(fan.origin()) <= square(lidar.range) &&
               buffer.could_see(group);
      },
      [&](std::uint32_t index) { buffer.add(world.walls[index]); });
  neighbours.for_each_near(fan.origin(), lidar.range, [&](BodyId id) {
    const bool flies_over =
        id == world.ball && scene.ball_motion.height >= world.bodies[robot].height;
    if (id != robot && !flies_over) buffer.add(scene.hull(world, id));
  });
  std::ranges::replace(ranges, out_of_range, unlimited);
}

}  // namespace omnipitch
