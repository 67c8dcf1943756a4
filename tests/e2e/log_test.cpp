#include <chrono>
#include <csignal>

#include "omnipitch/net/log/log_reader.h"
#include "omnipitch/net/log/log_writer.h"
#include "omnipitch/server/scenario/scenario_reader.h"
#include "support/catch.h"
#include "support/test_client.h"

namespace omnipitch {
namespace {

const Words short_match{"run",    "ssl-b",      "--blue", "chaser", "--yellow",
                        "chaser", "--duration", "30",     "--json"};

Finished record_match(const std::string& log, const Words& more = {}) {
  Words arguments = short_match;
  arguments.insert(arguments.end(), {"--record", log});
  arguments.insert(arguments.end(), more.begin(), more.end());
  return run_omnipitch(arguments);
}

}  // namespace

TEST_CASE("A replay gives the run's result and trace, and verifies") {
  TempFolder folder;
  const std::string log = folder.path("match.log");
  const Finished run = record_match(log, {"--trace", folder.path("run.csv")});
  const Finished replay =
      run_omnipitch({"replay", log, "--verify", "--json", "--trace", folder.path("replay.csv")});
  CHECK(replay.status == 0);
  CHECK_THAT(replay.err, mentions("all 1800 ticks come out the same"));
  CHECK(replay.out == run.out);
  CHECK((read_file(folder.path("replay.csv")) == read_file(folder.path("run.csv"))));

  LogReader reader(log);
  const std::uint64_t late_hash = reader.read(1500).hash;
  CHECK(reader.read(3).frame.snapshot.scene.time == 0.05);
  CHECK(reader.read(1500).hash == late_hash);
  const Event& first = reader.events().at(0);
  CHECK(reader.read(std::lround(first.time * 60)).frame.events.at(0) == first);
}

// Users have files like this one, so it must never be written anew.
TEST_CASE("A log of format 1 opens whole") {
  const std::string path = source_path("tests/e2e/fixtures/format-1.log");
  LogReader log(path);
  CHECK_FALSE(log.warning());
  CHECK(log.tick_count() == 181);
  CHECK(log.opening().seed == 5);
  CHECK(log.opening().world.body_names() == Words{"visitor", "blue0", "yellow0", "cone", "ball"});
  CHECK(restore_scenario(log.opening().sources).world.body_names() ==
        log.opening().world.body_names());

  // At 2.5 s an operator gave the visitor a new goal, and shot the ball from (3.5, 0.3) at 4 m/s.
  const LoggedTick& shot = log.read(151);
  CHECK(shot.interventions.size() == 2);
  CHECK(shot.frame.tasks[0].goal == Vec2{-1, 2});
  CHECK_THAT(shot.frame.snapshot.scene.bodies[4].velocity.x, WithinAbs(4.0 - 3.0 / 60, 1e-6));
  CHECK_THAT(length(shot.commands[0].velocity), WithinAbs(0.1, 1e-6));
  CHECK_FALSE(shot.frame.drawings.empty());
  CHECK(log.events().at(0).type == EventType::Goal);
  CHECK(log.read(180).frame.match.blue.goals == 1);
  CHECK_THAT(run_omnipitch({"replay", path}).out, mentions("blue 1 : 0 yellow"));
}

TEST_CASE("Verifying names the first tick that differs") {
  TempFolder folder;
  record_match(folder.path("true.log"));
  LogReader original(folder.path("true.log"));
  const std::string other_build = GENERATE("", "0123456789ab");
  LogOpening opening = original.opening();
  if (!other_build.empty()) opening.build = other_build;
  LogWriter forged(folder.path("forged.log"), opening);
  for (std::uint64_t tick = 0; tick < original.tick_count(); ++tick) {
    LoggedTick copy = original.read(tick);
    if (tick == 700) copy.commands[3].omega = -copy.commands[3].omega + 1.0;
    forged.write(copy);
  }
  forged.finish(*original.result());

  const Finished replay = run_omnipitch({"replay", folder.path("forged.log"), "--verify"});
  CHECK(replay.status == 1);
  // The match has measured physics, in which a command takes effect a tick later.
  CHECK_THAT(replay.err, mentions("tick 701 (11.683 s) differs: the log has 'blue3'"));
  if (other_build.empty()) {
    CHECK_THAT(replay.err, mentions("This very program wrote the log") && !mentions("build"));
  } else {
    CHECK_THAT(replay.err, mentions("another build wrote the log") && mentions(other_build));
  }
}

TEST_CASE("Verifying a log of the first release puts a difference down to the build") {
  const Finished replay =
      run_omnipitch({"replay", source_path("tests/e2e/fixtures/format-1.log"), "--verify"});
  CHECK(replay.status == 1);
  CHECK_THAT(replay.err, mentions("another build wrote the log (0.1.0, before logs named"));
}

TEST_CASE("A log whose world is out of range opens, but is not simulated") {
  TempFolder folder;
  record_match(folder.path("true.log"));
  LogReader original(folder.path("true.log"));

  using Forgery = void (*)(World&);
  const auto [forge, complaint] = GENERATE(table<Forgery, std::string>({
      {[](World& world) { world.models[0].kicker->face_distance = 0.2; },
       "the model 'ssl' has the face_distance 0.2; expected a number from 0.045 to 0.0891"},
      {[](World& world) { world.models[0].wheels.angles = {0, 0, 1}; }, "5 degrees apart"},
      {[](World& world) { world.ball_spec.mass = std::nan(""); }, "the ball has the mass nan"},
      {[](World& world) { world.pitch.length = 1e30; }, "the pitch has the length 1e+30"},
      {[](World& world) { world.walls[0].line.to = world.walls[0].line.from; }, "the length 0"},
      {[](World& world) { world.bodies[1].radius = 1; }, "'blue1' has no model of its size"},
      {[](World& world) { world.ball = 0; }, "'blue0' is not the ball"},
  }));
  LogOpening opening = original.opening();
  forge(opening.world);
  const std::string path = folder.path("forged.log");
  LogWriter(path, opening).write(original.read(0));

  CHECK(run_omnipitch({"replay", path}).status == 0);
  const Finished verified = run_omnipitch({"replay", path, "--verify"});
  CHECK(verified.status == 2);
  CHECK_THAT(verified.err, mentions(complaint));
}

TEST_CASE("A cut log loses only its tail and says so, and damage is found") {
  TempFolder folder;
  record_match(folder.path("whole.log"));
  std::string bytes = read_file(folder.path("whole.log"));

  const std::string cut = folder.write("cut.log", bytes.substr(0, bytes.size() * 3 / 4));
  const Finished replay = run_omnipitch({"replay", cut, "--verify", "--json"});
  CHECK(replay.status == 0);
  CHECK_THAT(replay.err, mentions("was cut short after"));
  CHECK_THAT(replay.out, mentions("\"finished\":false"));
  CHECK(LogReader(cut).tick_count() > 900);

  bytes[bytes.size() / 2] ^= 1;
  const Finished damaged = run_omnipitch({"replay", folder.write("damaged.log", bytes)});
  CHECK(damaged.status == 2);
  CHECK_THAT(damaged.err, mentions("damaged.log is damaged at"));
}

TEST_CASE("A killed server's log holds what drivers and operators did") {
  TempFolder folder;
  const std::string log = folder.path("live.log");
  Server server({folder.write("live.toml", R"(format = 1
    robot = [{ position = [-2, 0], patrol = [[2, 0], [-2, 0]] }]
    obstacle = [{ position = [0, 1], driver = "human" }])"),
                 "--record", log, "--speed", "4"});
  TestClient driver(server, {.role = message::Role::Driver});
  driver.await<message::Turn>([&](const message::Turn& turn) {
    driver.drive(turn, {0, -1});
    return turn.scene.bodies[1].position.y < 0.5;
  });
  TestClient boss(server, as_operator);
  boss.operate(message::Pause{});
  boss.operate(Placement{.id = 0, .state = {.position = {1, 2}}});
  boss.operate(NewGoal{.robot = 0, .goal = {-3, -2}});
  boss.operate(message::Step{20});

  const std::uint64_t last = boss.latest.frame.snapshot.tick;
  CHECK(eventually([&] { return LogReader(log).tick_count() == last + 1; }));  // though paused
  server.send_signal(SIGKILL);
  server.wait();
  CHECK(run_omnipitch({"replay", log, "--verify"}).status == 0);
  LogReader reader(log);
  CHECK(reader.read(last - 19).interventions.size() == 2);
  CHECK(reader.read(last).frame.tasks[0].goal == Vec2{-3, -2});
}

TEST_CASE("SIGTERM leaves a match's log whole, even where it comes twice as from 'timeout'") {
  TempFolder folder;
  const std::string log = folder.path("match.log");
  Server server({"ssl-a", "--record", log});
  TestClient spectator(server, as_spectator);
  spectator.await<message::Update>(
      [](const auto& update) { return update.frame.snapshot.tick > 5; });
  const auto first = std::chrono::steady_clock::now();
  server.send_signal(SIGTERM);
  spectator.await<message::End>();  // the server now waits for it to hang up
  // On a machine that has stalled, it would rightly count as a second request.
  if (std::chrono::steady_clock::now() - first < std::chrono::milliseconds(200)) {
    server.send_signal(SIGTERM);
  }

  CHECK(server.wait() == 0);
  CHECK_THAT(server.out(), mentions("stopped after"));
  CHECK_FALSE(LogReader(log).warning());
  CHECK(run_omnipitch({"replay", log, "--verify"}).status == 0);
}

TEST_CASE("A reset begins a new log, and SIGTERM leaves it whole") {
  TempFolder folder;
  Server server({"dpl-moving", "--paused", "--record", folder.path("run.log")});
  TestClient boss(server, as_operator);
  boss.operate(message::Step{5});
  boss.operate(message::Reset{});
  boss.operate(message::Step{3});
  server.send_signal(SIGTERM);
  CHECK(server.wait() == 0);

  CHECK(LogReader(folder.path("run.log")).tick_count() == 6);
  LogReader second(folder.path("run-2.log"));
  CHECK(second.tick_count() == 4);
  CHECK_FALSE(second.warning());
  CHECK_FALSE(second.read(3).frame.drawings.empty());
}

}  // namespace omnipitch
