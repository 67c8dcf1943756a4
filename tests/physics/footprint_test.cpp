#include "physics/rig.h"
#include "support/catch.h"
#include "support/drawn_map.h"

namespace omnipitch {
namespace {

constexpr Vec2 jackal_half_size{0.21, 0.165};

Command forwards(double speed, double omega = 0.0) {
  return {.mode = CommandMode::Local, .velocity = {speed, 0.0}, .omega = omega};
}

}  // namespace

TEST_CASE("A rectangular robot stops with its front on a wall, not its circle") {
  Rig rig;
  const BodyId robot = rig.add_robot(bundled_model("jackal"));
  rig.add_wall({.line = {{2, -3}, {2, 3}}});
  rig.commands[robot] = forwards(2.0);

  rig.run(3.0);

  CHECK_THAT(rig.body(robot).position.x, WithinAbs(2 - jackal_half_size.x, 0.004));
  CHECK_FALSE(rig.contacts(ContactKind::Wall).empty());
}

TEST_CASE("A rectangular robot drives down a lane in which it cannot turn") {
  constexpr double half_lane = jackal_half_size.y + 0.02;
  Rig rig;
  const BodyId robot = rig.add_robot(bundled_model("jackal"));
  for (const double y : {-half_lane, half_lane}) rig.add_wall({.line = {{-1, y}, {5, y}}});

  rig.commands[robot] = forwards(1.0);
  rig.run(2.0);
  CHECK(rig.contacts(ContactKind::Wall).empty());

  rig.commands[robot] = forwards(0.0, 2.0);
  rig.run(2.0);
  const double wedged =
      std::asin(half_lane / length(jackal_half_size)) - angle_of(jackal_half_size);
  CHECK_THAT(rig.body(robot).heading, WithinAbs(wedged, 0.025));
}

TEST_CASE("Whatever robots are told, they stay out of a map's walls and each other") {
  Random random(GENERATE(range(0U, 6U)));
  OccupancyMap map =
      *drawn_map({"........", "..#...#.", "...#....", "......#.", ".##.....", "........"}, 0.5);
  map.origin = {-70, 30};
  map.yaw = random.uniform(-pi, pi);
  Rig rig;
  const std::array robots{
      rig.add_robot(bundled_model("jackal"), {.position = map.point_at({1, 3.5})}),
      rig.add_robot(bundled_model("jackal"), {.position = map.point_at({5, 1})}),
      rig.add_robot(bundled_model("ssl"), {.position = map.point_at({4.5, 5})})};
  rig.world.set_map(std::make_shared<OccupancyMap>(map));

  for (int second = 0; second < 20; ++second) {
    for (const BodyId robot : robots)
      rig.commands[robot] = forwards(random.uniform(-2, 2), random.uniform(-2, 2));
    rig.run(1.0, [&] {
      const Scene& scene = rig.now().scene;
      for (const BodyId robot : robots) {
        REQUIRE_FALSE(map.is_blocked(scene.bodies[robot].position));
        REQUIRE(rig.world.gap_to_walls(scene.hull(rig.world, robot)) > -0.005);
      }
      REQUIRE(scene.hull(rig.world, robots[0]).gap_to(scene.hull(rig.world, robots[1])) > -0.02);
    });
  }
  CHECK_FALSE(rig.contacts(ContactKind::Wall).empty());
}

}  // namespace omnipitch
