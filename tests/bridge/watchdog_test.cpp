#include "omnipitch/bridge/safety/watchdog.h"

#include "rehearsal.h"
#include "support/catch.h"
#include "support/scenarios.h"

namespace omnipitch::bridge {
namespace {

constexpr double watchdog_deadline = 1.5;  // s

/// Two NXT cars, which never stop by themselves.
BridgeConfig two_cars(const std::string& rehearsal) {
  std::string text = "camera = { kind = 'emulated' }\ndepth = { enabled = false }\nrehearsal = { " +
                     rehearsal + " }\n";
  for (const char* robot : {"name = 'r0'\ntop = { front = 'green', back = 'red' }",
                            "name = 'r1'\ntop = { front = 'blue', back = 'yellow' }"})
    text += std::string("[[robot]]\n") + robot + "\nheight = 0.15\nlink = { protocol = 'nxt' }\n";
  return bridge_from(text);
}

Scenario two_remote_cars(const std::string& more = "") {
  const std::string car = "[[robot]]\nmodel = 'robocar'\nplanner = 'remote'\nposition = ";
  return scenario_from(car + "[-0.4, -0.4]\n" + car + "[-0.4, 0.5]\n" + more);
}

constexpr Command gentle_curve{.mode = CommandMode::Local, .velocity = {0.2, 0.0}, .omega = 0.8};

/// Whether r0 is told nothing but "stop" for a fifth of a second, by what its firmware makes of it.
bool is_told_to_stand(Rehearsal& rehearsal) {
  const auto brick = link_from("protocol = 'nxt'").protocol.make_emulator();
  Bytes unread;
  Bytes answer;
  bool stands = true;
  for (const double end = rehearsal.time() + 0.2; rehearsal.time() < end;) {
    rehearsal.step();
    std::ranges::copy(rehearsal.hardware().received_by(0), std::back_inserter(unread));
    brick->run(unread, {}, rehearsal.time(), answer);
    stands = stands && brick->order() == Order{};
  }
  return stands;
}

SCENARIO(
    "A robot that does not move as it is told is stopped within 1.5 s, with the likely cause") {
  const auto [fault, cause] = GENERATE(table<std::string, std::string>({
      {"kind = 'lift'", "it does not move"},
      {"kind = 'lift', wheel = 2", "the right wheel does not drive"},
      {"kind = 'reverse'", "its motors may be reversed"},
      {"kind = 'reverse', wheel = 1", "the left wheel runs backwards"},
      {"kind = 'swap'", "its motors may be swapped"},
      {"kind = 'cross', other = 'r1'", "'r1' moves in its place"},
  }));
  const double onset = GENERATE(0.0, 1.0);
  CAPTURE(fault, onset);
  Rehearsal rehearsal(two_remote_cars(), two_cars("mishap = [{ robot = 'r0', until = 3, from = " +
                                                  std::to_string(onset) + ", " + fault + " }]"));
  rehearsal.simulation().commands(0)[0] = gentle_curve;
  rehearsal.run_until(onset + watchdog_deadline - 0.05);
  CHECK_THAT(rehearsal.notes, mentions("'r0' is stopped until you arm again") && mentions(cause));
  CHECK(is_told_to_stand(rehearsal));

  rehearsal.run_until(3.1);  // the fault has gone
  CHECK(is_told_to_stand(rehearsal));
  rehearsal.bridge().set_arming(Arming::Armed);
  rehearsal.run_until(3.8);
  CHECK(length(rehearsal.truth("r0").velocity) > 0.15);
}

SCENARIO("A frozen picture counts as a stalled camera") {
  Rehearsal rehearsal(two_remote_cars(),
                      two_cars("mishap = [{ kind = 'freeze', from = 0.5, until = 2 }]"));
  rehearsal.simulation().commands(0)[0] = gentle_curve;
  rehearsal.run_until(1.1);
  CHECK(is_told_to_stand(rehearsal));
  CHECK_THAT(rehearsal.notes, mentions("the camera has stalled"));
  rehearsal.run_until(3.5);
  CHECK(length(rehearsal.truth("r0").velocity) > 0.15);
  CHECK_THAT(rehearsal.notes, !mentions("until you arm"));
}

SCENARIO("Pictures without noise of robots that stand are no frozen camera") {
  Rehearsal rehearsal(two_remote_cars(), two_cars("noise = 0"));
  rehearsal.run_until(1.0);
  rehearsal.simulation().commands(0)[0] = gentle_curve;
  rehearsal.run_until(2.0);
  CHECK(rehearsal.notes.empty());
}

SCENARIO("A robot that only pushes against a wall backs off, and needs no arming") {
  Rehearsal rehearsal(two_remote_cars("[[wall]]\nfrom = [-0.1, -1]\nto = [-0.1, 0]"), two_cars(""));
  rehearsal.simulation().commands(0)[0] = {.mode = CommandMode::Local, .velocity = {0.3, 0.0}};
  constexpr double touching = -0.1 - 0.09;  // m
  while (rehearsal.truth("r0").position.x < touching - 0.002) rehearsal.step();
  double farthest = 0.0;
  for (const double end = rehearsal.time() + watchdog_deadline; rehearsal.time() < end;
       rehearsal.step())
    farthest = std::max(farthest, touching - rehearsal.truth("r0").position.x);
  CHECK(farthest > 0.03);
  rehearsal.run_until(5.0);
  CHECK_THAT(rehearsal.notes, mentions("backs off") && !mentions("until you arm"));
}

SCENARIO("Slow, weak and uneven motors cause no stop") {
  Rehearsal rehearsal(
      two_remote_cars(),
      two_cars("motor_delay = 0.2, speed_scale = 0.7, dead_band = 0.03, wheel_error = 0.1"), 3);
  Random random(5);
  while (rehearsal.time() < 10) {
    rehearsal.simulation().commands(0)[0] = {.mode = CommandMode::Local,
                                             .velocity = {random.uniform(-0.4, 0.4), 0.0},
                                             .omega = random.uniform(-4, 4)};
    rehearsal.run_until(rehearsal.time() + random.uniform(0.1, 0.8));
  }
  CHECK_THAT(rehearsal.notes, !mentions("until you arm") && !mentions("backs off"));
}

SCENARIO("A robot that is blocked for a moment and comes free does not back off") {
  const Wheels wheels{.layout = WheelLayout::Differential};
  const double blocked_for = GENERATE(0.64, 5.0);  // s, after it has obeyed for one
  constexpr double dt = 1.0 / 30;
  Watchdog watchdog(wheels, 0.0);
  bool backs_off = false;
  for (int frame = 0; frame < 90; ++frame) {
    const double now = frame * dt;
    const double driven = std::min(now, 1.0) + std::max(now - 1.0 - blocked_for, 0.0);
    watchdog.check().add_detection({.position = {0.3 * driven, 0.0}}, now);
    backs_off = backs_off || watchdog.update(1, now) != Watchdog::Verdict::None;
    watchdog.check().add_order({0.3, 0.3}, now, dt);
  }
  CHECK(backs_off == (blocked_for > 1.0));
}

SCENARIO("A robot that the referee puts back on the floor is not reported as stopped") {
  Rehearsal rehearsal(two_remote_cars(), two_cars(""));
  rehearsal.run_until(0.5);
  rehearsal.simulation().intervene(Placement{.id = 0, .state = {.present = false}});
  rehearsal.run_until(2.0);
  rehearsal.simulation().intervene(Placement{.id = 0, .state = {.position = {0.8, -0.8}}});
  rehearsal.run_until(2.5);
  CHECK(distance(rehearsal.tracked("r0").position, {0.8, -0.8}) < 0.01);
  CHECK_THAT(rehearsal.notes, !mentions("is stopped"));
}

// Twenty whole matches take minutes, so this runs only when it is named.
SCENARIO("No robot is stopped in twenty seeds of the lab match", "[.]") {
  const auto seed = GENERATE(range(0U, 20U));
  Rehearsal rehearsal(bundled_scenario("lab"), bundled_bridge("rehearsal"), seed);
  const World& world = rehearsal.simulation().world();
  std::vector<double> touched_at(world.bodies.size(), -unlimited);  // s, in truth
  while (!rehearsal.simulation().finished()) {
    rehearsal.step();
    for (const Contact& contact : rehearsal.hardware().truth().contacts) {
      const bool is_between_robots =
          contact.kind == ContactKind::Bodies && contact.other != world.ball;
      if (is_between_robots) touched_at[contact.other] = rehearsal.time();
      if (is_between_robots || contact.kind == ContactKind::Wall)
        touched_at[contact.body] = rehearsal.time();
    }
    const std::string note = std::exchange(rehearsal.notes, {});
    if (note.empty()) continue;
    CAPTURE(seed, rehearsal.time(), note);
    CHECK_THAT(note, !mentions("is stopped"));
    for (BodyId id = 0; id < world.body_count(); ++id) {
      if (note.find(world.bodies[id].name + "' is pushing") != std::string::npos)
        CHECK(rehearsal.time() - touched_at[id] < watchdog_deadline);
    }
  }
  CAPTURE(seed);
  CHECK(rehearsal.time() > 240.0);
}

}  // namespace
}  // namespace omnipitch::bridge
