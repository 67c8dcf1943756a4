#include "physics/rig.h"
#include "support/catch.h"
#include "support/drawn_map.h"

namespace omnipitch {
namespace {

RobotSpec with_lidar(const Lidar& lidar) {
  RobotSpec spec = bundled_model("ideal");
  spec.lidars = {lidar};
  return spec;
}

/// Tries one ray against everything in turn.
double range_by_brute_force(const World& world, const Scene& scene, const Ray& ray, double most) {
  double range = unlimited;
  const auto meet = [&](const Segment& line, double radius) {
    range = std::min(range, cast(ray, line, radius).value_or(unlimited));
  };
  for (const Wall& wall : world.walls) meet(wall.line, wall.thickness / 2);
  for (BodyId id = 1; id < world.body_count(); ++id) {
    const Hull hull = scene.hull(world, id);
    if (hull.is_round()) meet({hull.centre, hull.centre}, hull.radius);
    hull.for_each_side([&](const Segment& side) { meet(side, 0.0); });
  }
  if (range > most) return unlimited;
  return range;
}

}  // namespace

TEST_CASE("A beam meets a wall at its distance over the cosine, counted from the right") {
  Rig rig;
  const BodyId robot = rig.add_robot(
      with_lidar({.beams = 5, .field_of_view = pi, .range = 5, .x = 0.05}), {.heading = pi / 2});
  rig.add_wall({.line = {{-20, 2.05}, {20, 2.05}}});
  rig.add_obstacle(0.25, {.position = {1, 0.05}});

  const std::vector<double> scan = rig.onboard(robot).scan;

  REQUIRE(scan.size() == 5);
  CHECK_THAT(scan[0], WithinAbs(0.75, 1e-9));
  CHECK_THAT(scan[1], WithinAbs(2 / std::cos(pi / 4), 1e-9));
  CHECK_THAT(scan[2], WithinAbs(2.0, 1e-9));
  CHECK(scan[4] == unlimited);
}

TEST_CASE("A scan of any map, walls and bodies is what casting each beam alone gives") {
  Random random(GENERATE(range(0U, 24U)));
  const Lidar lidar{.beams = 1 + static_cast<std::uint32_t>(random.uniform(0, 400)),
                    .field_of_view = random.chance(0.4) ? 2 * pi : random.uniform(0.1, 2 * pi),
                    .range = random.uniform(1, 8)};
  const OccupancyMap map = speckled_map(50, 0.2, 0.03, random);
  Vec2 position = any_point_on(map, random);
  while (map.is_blocked(position)) position = any_point_on(map, random);
  const auto nearby = [&] { return position + random.any_direction() * random.uniform(0.6, 2); };

  Rig rig;
  const BodyState state{.position = position, .heading = random.uniform(-pi, pi)};
  const BodyId robot = rig.add_robot(with_lidar(lidar), state);
  rig.add_robot(bundled_model("jackal"),
                {.position = nearby(), .heading = random.uniform(-pi, pi)});
  rig.add_obstacle(0.3, {.position = nearby()});
  rig.add_ball({.position = nearby()});
  const Vec2 post = nearby();
  rig.add_wall({.line = {post, post + random.any_direction() * 0.4},
                .thickness = random.chance(0.5) ? 0.2 : 0.0});
  rig.world.set_map(std::make_shared<OccupancyMap>(map));

  const std::vector<double> scan = rig.onboard(robot).scan;

  REQUIRE(scan.size() == lidar.beams);
  for (std::uint32_t beam = 0; beam < lidar.beams; ++beam) {
    const Ray ray{position, direction(state.heading + lidar.angle_of(beam))};
    const double expected = range_by_brute_force(rig.world, rig.now().scene, ray, lidar.range);
    CAPTURE(beam, scan[beam], expected);
    REQUIRE((scan[beam] == expected || std::abs(scan[beam] - expected) < 1e-7));
  }
}

TEST_CASE("No beam slips between two cells that meet at a corner") {
  Rig rig;
  const BodyId robot =
      rig.add_robot(with_lidar({.beams = 8, .field_of_view = 2 * pi}), {.position = {2.5, 2.5}});
  rig.world.set_map(drawn_map({".....", "..#..", ".#.#.", "..#..", "....."}, 1.0));

  const std::vector<double> scan = rig.onboard(robot).scan;

  for (std::size_t beam = 0; beam < 8; ++beam) {
    CHECK_THAT(scan[beam], WithinAbs(beam % 2 == 0 ? 0.5 : std::sqrt(0.5), 1e-9));
  }
}

TEST_CASE("A lidar scans at its rate, with noise of the deviation asked") {
  Rig rig;
  const BodyId robot = rig.add_robot(
      with_lidar({.beams = 200, .field_of_view = pi / 180, .rate = 25, .noise = 0.02}));
  rig.add_wall({.line = {{3, -5}, {3, 5}}});

  int scans = 0;
  std::vector<double> errors;
  rig.run(2.0, [&] {
    const std::vector<double> scan = rig.onboard(robot).scan;
    REQUIRE(scan == rig.onboard(robot).scan);
    scans += scan.empty() ? 0 : 1;
    for (const double range : scan) errors.push_back(range - 3);
  });

  double sum = 0.0;
  double sum_of_squares = 0.0;
  for (const double error : errors) {
    sum += error;
    sum_of_squares += square(error);
  }
  const auto count = static_cast<double>(errors.size());
  const auto outliers =
      std::ranges::count_if(errors, [](double error) { return std::abs(error) > 0.04; });
  CHECK(scans == 50);
  CHECK_THAT(sum / count, WithinAbs(0.0, 0.001));
  CHECK_THAT(std::sqrt(sum_of_squares / count), WithinRel(0.02, 0.03));
  CHECK_THAT(static_cast<double>(outliers) / count, WithinAbs(0.0455, 0.01));
}

}  // namespace omnipitch
