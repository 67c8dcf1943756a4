#include <fmt/core.h>

#include "omnipitch/server/scenario/obstacle_paths.h"
#include "support/catch.h"
#include "support/files.h"
#include "support/scenarios.h"

namespace omnipitch {
namespace {

/// On the line from (-3, 0) to (3, 0).
const std::string bystanders =
    "ball = { position = [1, 0] }\nrobot = [{ position = [-1, 0], planner = 'remote' }]\n";

/// Of any body in the next two seconds, in m/s.
double top_speed_in(Trial& trial) {
  double top = 0.0;
  for (int tick = 0; tick < 120; ++tick) {
    trial->step();
    for (const BodyState& body : trial->snapshot().scene.bodies)
      top = std::max(top, length(body.velocity));
  }
  return top;
}

void check_undisturbed(const Trial& trial) {
  CHECK(trial.body("r0").position == Vec2{-1, 0});
  CHECK(trial.body("ball").position == Vec2{1, 0});
  CHECK(trial.progress("r0").collisions == 0);
}

}  // namespace

TEST_CASE("An obstacle that jumps is placed, and leaves alone what lies between") {
  const auto [from, to] = GENERATE(table<double, double>(
      {{1.0, 1.0001}, {1.0, 1.0 + 1.0 / 60}, {1.005, 1.055}, {1.0, 1.15}, {0.0, 0.01}}));
  const double tick_rate = GENERATE(60.0, 500.0);
  CAPTURE(from, to, tick_rate);
  Trial trial(scenario_from(
      fmt::format("tick_rate = {}\n{}obstacle = [{{ waypoints = [[{}, -3, 0], [{}, 3, 0]] }}]",
                  tick_rate, bystanders, from, to)));

  CHECK(trial.body("o0").velocity == Vec2{});
  while (trial.time() < 1.5) CHECK(top_speed_in(trial) == 0.0);
  CHECK(trial.body("o0").position == Vec2{3, 0});
  check_undisturbed(trial);
}

TEST_CASE("A recorded walker's glitch and an id that is used again are jumps") {
  TempFolder folder;
  const bool comes_back = GENERATE(true, false);
  std::string rows;
  for (int frame = 0; frame < 6; ++frame) {
    const bool is_away = comes_back ? frame == 2 : frame >= 2;
    rows += fmt::format("{} 7 {} {}\n", 10 * frame, is_away ? 3 : -3, 0.1 * (frame - 2));
  }
  Trial trial(scenario_from(fmt::format("{}tracks = [{{ file = '{}', frame_rate = 25 }}]",
                                        bystanders, folder.write("walk.txt", rows))));

  CHECK_THAT(top_speed_in(trial), WithinAbs(0.25, 1e-9));
  check_undisturbed(trial);
}

TEST_CASE("Fast motion is no jump, however finely it is written down") {
  const double speed = GENERATE(3.0, 20.0, 60.0);
  const double step = GENERATE(0.001, 1.0 / 60, 0.5);
  const PathSource source = GENERATE(PathSource::Written, PathSource::Recorded);
  std::vector<Waypoint> points;
  points.reserve(10);
  for (int i = 0; i < 10; ++i) points.push_back({i * step, {i * step * speed, 0}});

  CHECK(find_jumps(points, source).empty());
}

TEST_CASE("An obstacle that dashes across the field strikes what is in its way") {
  Trial trial(scenario_from("ball = {}\nobstacle = [{ waypoints = [[1, -4, 0], [1.4, 4, 0]] }]"));
  trial.run(1.1);
  CHECK_THAT(trial.body("o0").velocity.x, WithinAbs(20.0, 1e-9));
  CHECK(trial.run(0.15).body("ball").velocity.x > 20.0);
}

TEST_CASE("What lies under a landing place is pushed out, but not thrown") {
  const std::string under = GENERATE("r0", "ball");
  const double x = (under == "ball" ? 1.0 : -1.0) + GENERATE(0.0, 0.1);
  const bool jumps = GENERATE(true, false);
  const std::string landing = jumps ? fmt::format("waypoints = [[1, 0, 2], [1.01, {}, 0]]", x)
                                    : fmt::format("position = [{}, 0], appears = 1", x);
  CAPTURE(under, landing);
  Trial trial(scenario_from(bystanders + "obstacle = [{ radius = 0.4, " + landing + " }]"));

  CHECK(top_speed_in(trial) < 0.01);
  const double touching = 0.4 + trial->world().bodies[trial.id(under)].radius;
  CHECK_THAT(distance(trial.body(under).position, Vec2{x, 0}), WithinAbs(touching, 0.005));
}

}  // namespace omnipitch
