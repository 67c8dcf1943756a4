#include "omnipitch/bridge/contacts.h"
#include "omnipitch/bridge/vision/tracker.h"
#include "rehearsal.h"
#include "support/catch.h"
#include "support/drawn_map.h"
#include "support/scenarios.h"

namespace omnipitch::bridge {
namespace {

/// 3 m by 2 m around the origin, with a block from (0.5, -0.5) to (1, 0.5).
std::shared_ptr<OccupancyMap> floor_with_block() {
  return drawn_map({"......", "....#.", "....#.", "......"}, 0.5, {-1.5, -1.0});
}

}  // namespace

SCENARIO("A robot touches a map's wall with its footprint, not with the circle around it") {
  World world{.models = {{.radius = 0.25,
                          .footprint = {{0.2, 0.15}, {-0.2, 0.15}, {-0.2, -0.15}, {0.2, -0.15}}}},
              .bodies = {{.radius = 0.25}}};
  world.set_map(floor_with_block());
  const auto contacts_at = [&](double heading) {
    std::vector<Contact> contacts;
    infer_contacts(world, {.bodies = {{.position = {0.3, 0.0}, .heading = heading}}}, contacts);
    return contacts;
  };
  CHECK(contacts_at(pi / 2).empty());
  REQUIRE(contacts_at(0.0).size() == 1);
  CHECK(world.walls[contacts_at(0.0)[0].other].gap_to(Vec2{0.5, 0.0}) == 0.0);
}

SCENARIO("What stands in a map's blocked cells is expected, and a foot beside it is not") {
  const BridgeConfig config = bridge_from("camera = { kind = 'emulated' }\nunmarked = {}");
  World world;
  world.set_map(floor_with_block());
  Renderer renderer(config, {}, 1);
  renderer.paint_map(*world.map);
  Tracker tracker(config.vision, {}, &world);
  const RenderBody foot{.position = {-0.5, 0.2}, .height = 0.1, .radius = 0.07};
  const RenderBody shelf{.position = {0.75, 0.0}, .height = 0.3, .radius = 0.15};
  Picture picture;
  renderer.draw(std::array{foot, shelf}, picture);
  tracker.update(picture);

  CHECK(distance(tracker.unmarked().predict(0, 0.0).position, foot.position) < 0.025);
  CHECK_FALSE(tracker.unmarked().predict(1, 0.0).present);
  const auto red_at = [&](Vec2 place) {
    const Vec2 pixel = tracker.camera_model().pixel_of(above(place, 0.0));
    return picture.rgb[picture.offset_of(static_cast<int>(pixel.x), static_cast<int>(pixel.y))];
  };
  CHECK(red_at({0.75, 0.4}) < red_at({0.25, 0.4}) - 25);
}

SCENARIO("On a bridged floor a lidar scans the map at its own rate, with new noise each time") {
  Scenario scenario = scenario_from(
      "[[robot]]\nmodel = 'robocar'\nplanner = 'remote'\nposition = [-0.5, 0]\n"
      "lidar = { beams = 1, rate = 20, noise = 0.01 }");
  scenario.world.set_map(floor_with_block());
  Rehearsal rehearsal(scenario, bundled_bridge("rehearsal"));
  rehearsal.run_until(0.2);

  std::vector<double> ranges;
  for (int tick = 0; tick < 60; ++tick) {
    rehearsal.step();
    const std::vector<double>& scan = rehearsal.simulation().observe(0).own[0].onboard.scan;
    ranges.insert(ranges.end(), scan.begin(), scan.end());
  }
  REQUIRE(ranges.size() == 20);
  const auto [nearest, furthest] = std::ranges::minmax(ranges);
  CHECK_THAT(nearest, WithinAbs(1.0, 0.045));
  CHECK_THAT(furthest, WithinAbs(1.0, 0.045));
  CHECK(furthest - nearest > 0.02);
}

}  // namespace omnipitch::bridge
