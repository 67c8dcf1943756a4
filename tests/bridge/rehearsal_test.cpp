#include "rehearsal.h"

#include <algorithm>

#include "omnipitch/bridge/sensor_fusion.h"
#include "support/catch.h"
#include "support/scenarios.h"

namespace omnipitch::bridge {
namespace {

constexpr double stop_deadline = 0.2;  // s

/// What each protocol's stop looks like on the wire, written out from its documentation.
struct ProtocolCase {
  std::string link;
  Bytes stop;
};
const std::array<ProtocolCase, 3> protocols{{
    {"{ protocol = 'omnipitch' }", {0xA5, 0x01, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0}},
    {"{ protocol = 'nxt' }", {0x0C, 0, 0x80, 0x04, 1, 0, 0x07, 0x01, 0, 0x20, 0, 0, 0, 0,
                              0x0C, 0, 0x80, 0x04, 2, 0, 0x07, 0x01, 0, 0x20, 0, 0, 0, 0}},
    {"{ protocol = 'ros-arduino', ticks_per_metre = 4000 }", {'m', ' ', '0', ' ', '0', '\r'}},
}};

BridgeConfig one_robot(const std::string& link, const std::string& more = "") {
  return bridge_from(
      "camera = { kind = 'emulated' }\n" + more +
      "\n[[robot]]\nname = 'r0'\ntop = { front = 'green', back = 'red' }\nheight = 0.15\nlink = " +
      link);
}

Scenario remote_car(const std::string& position, const std::string& more = "") {
  return scenario_from("[[robot]]\nmodel = 'robocar'\nplanner = 'remote'\nposition = " + position +
                       "\n" + more);
}

constexpr Command ahead{.mode = CommandMode::Local, .velocity = {0.4, 0.0}};

/// A car that drives along +x from the left of the view, and a listener at its end of the line.
struct Drive : Rehearsal {
  explicit Drive(const ProtocolCase& protocol, const std::string& more = "",
                 const std::string& from = "[-1, 0]")
      : Rehearsal(remote_car(from), one_robot(protocol.link, more)), stop(protocol.stop) {
    simulation().commands(0)[0] = ahead;
    run_until(0.5);
    REQUIRE(truth("r0").velocity.x > 0.3);
  }

  /// The time at which the robot first reads a stop.
  double await_stop(double latest = 2.0) {
    while (time() < latest) {
      const double sent_at = time();
      step();
      if (!std::ranges::search(hardware().received_by(0), stop).empty()) return sent_at;
    }
    return unlimited;
  }

  Bytes stop;
};

std::string mishap(const std::string& keys) {
  return "rehearsal = { mishap = [{ " + keys + " }] }";
}

}  // namespace

SCENARIO("A robot that is not seen, or whose camera stalls, reads a stop within 200 ms") {
  const ProtocolCase& protocol = protocols.at(GENERATE(0, 1, 2));
  const auto [kind, cause] = GENERATE(table<std::string, std::string>(
      {{"kind = 'cover', robot = 'r0'", "does not see it"}, {"kind = 'stall'", "has stalled"}}));
  constexpr double onset = 0.601;  // s; just after an exposure, which is the worst case
  Drive drive(protocol, mishap(kind + ", from = 0.601, until = 1.2"));

  const double stopped_at = drive.await_stop();
  CHECK(stopped_at > onset);
  CHECK(stopped_at < onset + stop_deadline);
  CHECK_THAT(drive.notes, mentions(cause));

  drive.run_until(1.19);
  CHECK(length(drive.truth("r0").velocity) == 0.0);
  CHECK_FALSE(drive.tracked("r0").present);

  THEN("it drives on once it is seen again") {
    drive.run_until(1.7);
    CHECK(drive.truth("r0").velocity.x > 0.3);
  }
}

SCENARIO("A robot reads a stop in the very tick of an emergency stop, or of its agent's silence") {
  Drive drive(protocols.at(GENERATE(0, 1, 2)));
  const double now = drive.time();
  WHEN("the operator stops it, while its agent wants to drive on") {
    drive.bridge().set_arming(Arming::EmergencyStop);
    CHECK(drive.await_stop() == now);
    drive.run_until(now + 0.5);
    CHECK(length(drive.truth("r0").velocity) == 0.0);
  }
  WHEN("the server withdraws a silent agent's command") {
    drive.simulation().commands(0)[0] = {};
    CHECK(drive.await_stop() == now);
  }
}

SCENARIO("A robot that makes for the edge of the view is stopped inside it, and can come back") {
  Drive drive(protocols.at(GENERATE(0, 1, 2)), "", "[0.9, 0]");
  const double last_whole_top = 319 / 525.0 * (2.7 - 0.15) - 0.09;  // m

  CHECK(drive.await_stop() < unlimited);
  drive.run_until(2.5);
  CHECK(drive.truth("r0").position.x < last_whole_top - 0.03);
  CHECK(drive.truth("r0").position.x > last_whole_top - 0.15);
  CHECK_THAT(drive.notes, mentions("edge of the view"));

  drive.simulation().commands(0)[0] = {.mode = CommandMode::Local, .velocity = {-0.4, 0.0}};
  drive.run_until(3.0);
  CHECK(drive.truth("r0").velocity.x < -0.3);
}

SCENARIO("The file caps a robot's speed, whatever its agent asks") {
  Rehearsal rehearsal(remote_car("[-1, 0]"),
                      one_robot(protocols[0].link, "safety = { max_speed = 0.2 }"));
  rehearsal.simulation().commands(0)[0] = GENERATE(
      Command{.velocity = {9.0, 0.0}}, Command{.mode = CommandMode::Wheels, .wheels = {5.0, 5.0}});
  rehearsal.run_until(0.5);
  CHECK_THAT(length(rehearsal.truth("r0").velocity), WithinAbs(0.2, 0.01));
  CHECK(rehearsal.simulation().world().spec_of(0).limits.max_speed == 0.2);
}

SCENARIO("Each kind of drive reaches a goal in a corner of the view") {
  const std::string model = GENERATE(as<std::string>(), "ssl", "ohio", "robocar", "ideal");
  Rehearsal rehearsal(
      scenario_from(
          "duration = 10\n[[robot]]\nposition = [-0.5, 0]\ngoal = [1.25, 0.85]\nmodel = '" + model +
          "'"),
      bundled_bridge("rehearsal"));
  rehearsal.run_until();
  CAPTURE(model);
  CHECK(distance(rehearsal.truth("r0").position, {1.25, 0.85}) < 2 * arrival_distance);
}

SCENARIO("A robot's velocity is known at once, and its place is predicted over the latency") {
  Drive drive(protocols[0]);
  // It covers 20 mm or more between an exposure and the use of that picture.
  CHECK(distance(drive.tracked("r0").position, drive.truth("r0").position) < 0.004);
  CHECK(distance(drive.tracked("r0").velocity, drive.truth("r0").velocity) < 0.03);
}

SCENARIO("The paper's field test passes in rehearsal, on twenty seeds") {
  const auto seed = GENERATE(range(0U, 20U));
  CAPTURE(seed);
  Rehearsal rehearsal(bundled_scenario("virtual-plane-field"), bundled_bridge("rehearsal"), seed);
  Trial scripted(bundled_scenario("virtual-plane-field"));
  double worst_lag = 0.0;
  while (!rehearsal.simulation().finished()) {
    rehearsal.step();
    scripted->step();
    for (const char* car : {"near", "far"}) {
      worst_lag =
          std::max(worst_lag, distance(rehearsal.truth(car).position, scripted.body(car).position));
    }
  }
  CHECK(rehearsal.true_collisions == 0);
  CHECK(distance(rehearsal.truth("r0").position, scripted->task_tracker().tasks()[0].goal.value()) <
        arrival_distance + 0.005);
  CHECK(worst_lag < 0.08);
  CHECK(rehearsal.notes.empty());
}

SCENARIO("A rehearsal repeats bit for bit, although its bytes go through the kernel") {
  const auto hash_of = [](std::uint64_t seed) {
    Rehearsal rehearsal(bundled_scenario("virtual-plane-field"), bundled_bridge("rehearsal"), seed);
    rehearsal.run_until(1.5);
    return rehearsal.simulation().hash();
  };
  CHECK(hash_of(5) == hash_of(5));
  CHECK(hash_of(5) != hash_of(6));
}

SCENARIO("A robot avoids a foot that has no marker, and a virtual obstacle that is not there") {
  const bool is_foot = GENERATE(true, false);
  Rehearsal rehearsal(
      scenario_from(
          std::string("duration = 10\n[[robot]]\nposition = [-0.8, 0]\ngoal = [0.8, 0]\n") +
          (is_foot ? "" : "[[obstacle]]\nradius = 0.07\nposition = [0, 0.02]")),
      one_robot(protocols[0].link,
                is_foot ? "unmarked = {}\n" + mishap("kind = 'foot', position = [0, 0.02]") : ""));
  double nearest = unlimited;
  while (!rehearsal.simulation().finished()) {
    rehearsal.step();
    nearest = std::min(nearest, distance(rehearsal.truth("r0").position, {0.0, 0.02}));
  }
  CHECK(nearest > 0.09 + 0.07);
  CHECK(rehearsal.simulation().task_tracker().progress()[0].arrived_at);
}

SCENARIO("Robots stop when more stands on the floor than the unmarked obstacles can cover") {
  Drive drive(protocols[0], "unmarked = { count = 1 }\n" +
                                mishap("kind = 'foot', position = [0.5, 0.5], from = 0.6 }, { kind "
                                       "= 'foot', position = [0.5, -0.5], from = 0.6"));
  CHECK(drive.await_stop() < 0.6 + stop_deadline);
  CHECK_THAT(drive.notes, mentions("unmarked things"));
}

SCENARIO("A link that dies costs only its own robot, which drives on once it is back") {
  BridgeConfig config = bundled_bridge("rehearsal");
  config.rehearsal.mishaps = {
      {.kind = MishapKind::Unplug, .from = 0.5, .until = 1.5, .robot = "r0"}};
  Rehearsal rehearsal(bundled_scenario("virtual-plane-field"), config);
  rehearsal.run_until(1.4);
  CHECK(length(rehearsal.truth("r0").velocity) == 0.0);
  CHECK(length(rehearsal.truth("far").velocity) > 0.1);
  CHECK_THAT(rehearsal.notes, mentions("'r0': no answer"));

  rehearsal.run_until(2.2);
  CHECK(length(rehearsal.truth("r0").velocity) > 0.05);
  CHECK_THAT(rehearsal.notes, mentions("'r0' answers again"));
}

SCENARIO("A person steers an obstacle that is a real car, and it stops when they let go") {
  BridgeConfig config = one_robot(protocols[1].link);
  config.robots[0].target.name = "car";
  Rehearsal rehearsal(
      scenario_from("[[obstacle]]\nname = 'car'\nposition = [0, -0.5]\ndriver = 'human'"), config);
  Command& wish = rehearsal.simulation().commands(0)[0];

  wish.velocity = {0.0, 0.3};  // square to the way it faces
  rehearsal.run_until(2.5);
  CHECK(distance(rehearsal.truth("car").velocity, wish.velocity) < 0.05);

  wish = {};
  rehearsal.step();
  CHECK_FALSE(std::ranges::search(rehearsal.hardware().received_by(0), protocols[1].stop).empty());
}

SCENARIO("Two teams play a lab match to its end in rehearsal") {
  Rehearsal rehearsal(
      scenario_from(
          "[match]\nrules = 'lab'\nblue = 'standard'\nyellow = 'standard'\nhalf_time = 6"),
      bundled_bridge("rehearsal"));
  rehearsal.run_until();
  CHECK(rehearsal.simulation().match().stage == Stage::Finished);
  CHECK_THAT(rehearsal.notes, !mentions("does not see") && !mentions("unmarked"));
}

SCENARIO("A team scores in rehearsal, and the referee sees it through the camera") {
  Rehearsal rehearsal(scenario_from("[match]\nrules = 'lab'\nblue = 'standard'\nyellow = 'idle'"),
                      bundled_bridge("rehearsal"));
  const MatchState& match = rehearsal.simulation().match();
  double farthest = 0.0;  // m, of the real ball
  while (!rehearsal.simulation().finished() && match.blue.goals == 0) {
    rehearsal.step();
    farthest = std::max(farthest, rehearsal.truth("ball").position.x);
  }
  CHECK(match.blue.goals == 1);
  CHECK(farthest > rehearsal.simulation().world().pitch.length / 2);
}

SCENARIO("A sonar's range counts where things are close") {
  const double now = 10.0;
  THEN("far off, or once the echo is old, the camera's range stands") {
    CHECK(fuse_ranges(0.9, {.range = 0.8, .time = now}, now) == 0.9);
    CHECK(fuse_ranges(0.3, {.range = 0.1, .time = now - 1.0}, now) == 0.3);
  }
  THEN("two that agree are weighted by their variances: 5 mm against 10 mm") {
    CHECK_THAT(fuse_ranges(0.22, {.range = 0.2, .time = now}, now), WithinAbs(0.204, 1e-12));
  }
  THEN("of two that disagree the nearer wins, be it unseen or virtual") {
    CHECK(fuse_ranges(2.0, {.range = 0.2, .time = now}, now) == 0.2);
    CHECK(fuse_ranges(0.1, {.range = 0.4, .time = now}, now) == 0.1);
  }
  THEN("an agent reads the gap to a wall through the robot's own link") {
    Rehearsal rehearsal(remote_car("[0, 0]", "[[wall]]\nfrom = [0.39, -1]\nto = [0.39, 1]"),
                        one_robot(protocols[0].link));
    rehearsal.run_until(0.2);
    CHECK_THAT(rehearsal.hardware().telemetry(0).sonars[1].range, WithinAbs(0.3, 0.001));
    CHECK_THAT(rehearsal.simulation().observe(0).own[0].onboard.sonars[1], WithinAbs(0.3, 0.002));
  }
}

SCENARIO("A scenario that the floor cannot play is refused with the reason") {
  const auto rehearse = [](const std::string& scenario,
                           const std::string& link = protocols[0].link) {
    return Rehearsal(scenario_from(scenario), one_robot(link)).time();
  };
  const std::string robot = "[[robot]]\nposition = [0, 0]\n";
  CHECK_THROWS_WITH(rehearse(robot + "name = 'ada'"),
                    mentions("has the robot 'ada', but no [[robot]]"));
  CHECK_THROWS_WITH(rehearse(robot + "goal = [4, 0]"),
                    mentions("(4, 0), is outside the camera's view"));
  CHECK_THROWS_WITH(rehearse("[[robot]]\nposition = [-4, 0]"),
                    mentions("starts at (-4, 0), outside"));
  CHECK_THROWS_WITH(rehearse(robot + "[ball]\nposition = [1, 0]"), mentions("no [ball] here"));
  CHECK_THROWS_WITH(rehearse(robot, protocols[1].link), mentions("has omni wheels"));
}

}  // namespace omnipitch::bridge
