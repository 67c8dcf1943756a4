#include <fmt/core.h>

#include "omnipitch/server/session/lidar_seat.h"
#include "omnipitch/server/simulation/result_format.h"
#include "support/catch.h"
#include "support/scenarios.h"

namespace omnipitch {
namespace {

using Reason = NonArrival::Reason;

/// It starts at (-2, 0), and does at once what the test commands.
const std::string puppet = "[[robot]]\nmodel = 'ideal'\nplanner = 'remote'\nposition = [-2, 0]\n";
const std::string wall_across = "[[wall]]\nfrom = [0, -4]\nto = [0, 4]\n";
const std::string short_wall = "[[wall]]\nfrom = [0, -1]\nto = [0, 1]\n";

RunResult after_driving(const std::string& file, double speed) {
  Trial trial(scenario_from(file));
  trial->commands(0)[0].velocity = {speed, 0};
  const RunResult result = result_of(*trial.run());
  CHECK(to_summary(parse_result(to_json(result))) == to_summary(result));
  return result;
}

NonArrival why_of(const RunResult& result) { return result.robots.at(0).not_arrived.value(); }

}  // namespace

TEST_CASE("A patrol counts its points and laps, and arrives as its first lap ends") {
  Trial trial(scenario_from(puppet + "patrol = [[-1, 0], [0, 0], [1, 0]]\ngoal_tolerance = 0.01"));
  const auto drive = [&](double speed, double seconds) {
    trial->commands(0)[0].velocity = {speed, 0};
    return result_of(*trial.run(seconds));
  };

  const RunResult begun = drive(1, 2.5);
  CHECK_FALSE(begun.robots[0].progress.arrived_at);
  CHECK_THAT(to_summary(begun), mentions("r0: no whole lap, 2 of 3 points, 0 collisions; stopped"));

  drive(1, 0.5);
  drive(-1, 2.0);
  const RunResult later = drive(1, 2.5);
  CHECK_FALSE(later.finished);
  CHECK(later.robots[0].progress.arrived_at == 3.0);
  CHECK_THAT(to_json(later),
             mentions(R"("patrol":{"points":3,"points_reached":6,"laps":2},"not_arrived":null)"));
  CHECK_THAT(to_summary(parse_result(to_json(later))),
             mentions("r0: 2 laps (6 points), the first by 3.00 s, 0 collisions\n"));
}

TEST_CASE("A robot that has not arrived says why") {
  SECTION("there is no route, even if it has not got as far as the wall") {
    const RunResult result =
        after_driving("duration = 1\n" + puppet + "goal = [2, 0]\n" + wall_across, 1);
    CHECK(why_of(result).reason() == Reason::NoRoute);
    CHECK_THAT(to_summary(result),
               mentions("did not arrive, 0 collisions; no route to (2.00, 0.00)"));
  }
  SECTION("a later point of its patrol has none") {
    const std::string patrol = "patrol = [[-1.5, 0], [-1, 2], [2, 1]]\n";
    const RunResult result = after_driving("duration = 1\n" + puppet + patrol + wall_across, 1);
    CHECK(why_of(result).unreachable == Vec2{2, 1});
    CHECK(result.robots[0].patrol.value().points_reached == 1);
  }
  SECTION("it is stuck at a wall that it could have gone round") {
    const NonArrival why =
        why_of(after_driving("duration = 8\n" + puppet + "goal = [2, 0]\n" + short_wall, 1));
    CHECK(why.reason() == Reason::Stuck);
    CHECK(distance(why.stall.value().place, Vec2{-0.09, 0}) < 0.005);
    CHECK_THAT(why.stall.value().since, WithinAbs(1.91, 0.05));
  }
  SECTION("time is up, however slowly it moves and whichever way") {
    const double speed = GENERATE(0.3, 0.02, -0.02);
    const NonArrival why =
        why_of(after_driving("duration = 10\n" + puppet + "goal = [2, 0]", speed));
    CHECK(why.reason() == Reason::OutOfTime);
    CHECK_THAT(why.distance_left.value(), WithinAbs(4 - 10 * speed, 1e-3));
  }
}

TEST_CASE("A robot that goes to and fro in one place is stuck") {
  Trial trial(scenario_from("duration = 10\n" + puppet + "goal = [2, 0]"));
  for (int swing = 0; swing < 20; ++swing) {
    trial->commands(0)[0].velocity = {swing % 2 == 0 ? 0.6 : -0.6, 0};
    trial.run(0.5);
  }
  CHECK(why_of(result_of(*trial)).reason() == Reason::Stuck);
}

TEST_CASE("A robot that was stuck is so again after a dodge, but not once it has gone on") {
  Trial trial(scenario_from(puppet + "goal = [2, 0]"));
  const auto why_after = [&](double speed, double seconds) {
    trial->commands(0)[0].velocity = {speed, 0};
    return why_of(result_of(*trial.run(seconds)));
  };
  why_after(1, 1);
  CHECK(why_after(0, 4).stall);
  CHECK_FALSE(why_after(-1, 1).stall);
  CHECK_THAT(why_after(1, 1).stall.value().since, WithinAbs(1.0, 0.05));
  CHECK_FALSE(why_after(1, 1).stall);
}

TEST_CASE("A robot that has not met its target says why") {
  const auto why_with = [](const std::string& obstacle, const std::string& walls) {
    return why_of(after_driving(
        fmt::format("duration = 1\n{}target = 'o0'\n[[obstacle]]\n{}\n{}", puppet, obstacle, walls),
        1));
  };
  CHECK(why_with("position = [2, 0]", wall_across).unreachable == Vec2{2, 0});
  CHECK(why_with("position = [2, 0]\nvanishes = 0.5", "").reason() == Reason::Absent);
  // These two can be touched from this side of the wall, now or later.
  CHECK(why_with("position = [0.5, 0]\nradius = 0.5", wall_across).reason() == Reason::OutOfTime);
  const NonArrival coming = why_with("position = [2, 0]\nvelocity = [-1, 0]", wall_across);
  CHECK(coming.reason() == Reason::OutOfTime);
  CHECK_THAT(coming.distance_left.value(), WithinAbs(2 - 2 * 0.09, 1e-6));
}

TEST_CASE("A seat that sees by lidar gets the same result whether or not there is a route") {
  const auto told = [](const std::string& walls) {
    const std::string robot = puppet + "goal = [2, 0]\nsees = 'lidar'\nlidar = {}\n";
    return to_json(
        own_result(after_driving("duration = 8\n" + robot + walls, 0.1), {.name = "r0"}));
  };
  CHECK(told(wall_across) == told(short_wall));
  CHECK_THAT(told(wall_across), mentions("out_of_time"));
}

}  // namespace omnipitch
