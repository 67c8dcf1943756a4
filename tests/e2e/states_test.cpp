#include "e2e/arena.h"
#include "omnipitch/net/log/log_reader.h"
#include "support/catch.h"

namespace omnipitch {
namespace {

Finished control(const Server& server, Words words) {
  words.insert(words.begin(), {"control", "--connect", server.address.text()});
  return run_omnipitch(words);
}

std::string state_from(TestClient& boss) {
  boss.send(message::Control{.request = 1000, .action = message::SaveState{}});
  return boss.await<message::Done>().state;
}

}  // namespace

TEST_CASE("Another server goes on from a saved state to the same result") {
  const auto [scenario, duration] =
      GENERATE(std::pair{"ssl-b", "20"}, std::pair{"clutter", "6"}, std::pair{"warehouse", "6"});
  CAPTURE(scenario);
  TempFolder folder;
  const std::string file = folder.path("moment.state");
  const Words arguments{scenario, "--duration", duration, "--paused", "--speed", "inf", "--json"};
  Words seeded = arguments;
  seeded.insert(seeded.end(), {"--seed", "5"});

  Server first(seeded);
  REQUIRE(control(first, {"step", "300"}).status == 0);
  CHECK(control(first, {"save", file}).out == "done at tick 300 (5.000 s)\n");
  Server second(arguments);
  CHECK(control(second, {"restore", file}).out == "done at tick 300 (5.000 s)\n");
  for (Server* server : {&first, &second}) {
    control(*server, {"resume"});
    REQUIRE(server->wait() == 0);
  }

  const std::string unbroken =
      run_omnipitch({"run", scenario, "--duration", duration, "--seed", "5", "--json"}).out;
  CHECK(first.out() == unbroken);
  CHECK(second.out() == unbroken);
}

TEST_CASE("A restore completes the log and the trace, and begins the next at the state's time") {
  TempFolder folder;
  Server server({"crowd", "--duration", "2", "--paused", "--speed", "inf", "--json", "--record",
                 folder.path("run.log"), "--trace", folder.path("run.csv")});
  TestClient boss(server, as_operator);
  boss.operate(message::Step{60});
  const std::string state = state_from(boss);
  boss.operate(message::Step{30});
  boss.operate(message::RestoreState{state});
  CHECK(boss.latest.frame.snapshot.tick == 60);
  CHECK(boss.latest.status.clock == message::Clock::Paused);
  boss.operate(message::Resume{});
  REQUIRE(server.wait() == 0);

  LogReader before(folder.path("run.log"));
  LogReader after(folder.path("run-2.log"));
  CHECK(before.tick_count() == 91);
  CHECK(after.tick_count() == 61);
  CHECK(after.read(30).frame.snapshot.scene.time == 1.5);
  CHECK(after.read(30).hash == before.read(90).hash);
  CHECK(run_omnipitch({"replay", folder.path("run.log"), "--verify"}).status == 0);

  const Finished replayed = run_omnipitch(
      {"replay", folder.path("run-2.log"), "--json", "--trace", folder.path("again")});
  CHECK(replayed.out == server.out());
  for (const char* trace : {"run-2.csv", "again"}) {
    const std::string rows = read_file(folder.path(trace));
    CHECK(std::stod(rows.substr(rows.find('\n') + 1)) == 1.0);
  }
  const Finished verified = run_omnipitch({"replay", folder.path("run-2.log"), "--verify"});
  CHECK(verified.status == 2);
  CHECK_THAT(verified.err, mentions("begins at a restored state"));
}

TEST_CASE("Clients keep their seats across a restore, and are welcomed again") {
  Arena arena(patient_lockstep);
  TestClient boss(arena.server, as_operator);
  TestClient a(arena.server, {.body = "a"});
  TestClient b(arena.server, {.body = "b"});
  const Turn saved = play_turns(a, b, 30, {1, 0});
  const std::string state = state_from(boss);
  a.drive(saved, {0, 1});
  b.drive(saved, {});
  const Turn later = a.await<Turn>();

  boss.operate(message::RestoreState{state});
  CHECK(a.await<message::Welcome>().seat == 0U);
  const Turn again = a.await<Turn>();
  CHECK(again.tick == 30);
  CHECK(again.turn > later.turn);
  CHECK(again.scene.bodies[0].position == saved.scene.bodies[0].position);

  a.send(message::Control{.request = 1, .action = message::SaveState{}});
  CHECK(a.await<Error>().code == message::ErrorCode::Forbidden);
}

TEST_CASE("A finished server that stays can go back to a state") {
  Server server({"crowd", "--duration", "1", "--paused", "--stay", "--speed", "inf"});
  TestClient boss(server, as_operator);
  boss.operate(message::Step{30});
  const std::string state = state_from(boss);
  const auto result = [&] {
    boss.send(message::Control{.action = message::Resume{}});
    return boss.await<message::End>().result;
  };
  const std::string first = result();
  boss.operate(message::RestoreState{state});
  CHECK(result() == first);
}

TEST_CASE("A server refuses a state that is not its own, and goes on as it was") {
  TempFolder folder;
  const std::string own = folder.path("own.state");
  const std::string other = folder.path("other.state");
  const Server server({"crowd", "--paused", "--record", folder.path("run.log")});
  REQUIRE(control(Server({"swap", "--paused"}), {"save", other}).status == 0);
  REQUIRE(control(server, {"step", "5"}).status == 0);
  REQUIRE(control(server, {"save", own}).status == 0);
  const std::string state = read_file(own);

  const std::vector<std::pair<std::string, std::string>> refusals{
      {other, "another scenario: 'swap', and not 'crowd'"},
      {source_path("tests/released/format-1.state"), "another build: omnipitch '0.1.0+"},
      {folder.write("cut.state", state.substr(0, 500)), "damaged or cut short"},
      {folder.write("empty.state", ""), "not a saved state"},
      {folder.path("run.log"), "not a saved state"},
      {folder.path("missing.state"), "there is no such file"}};
  for (const auto& [file, reason] : refusals) {
    const Finished refused = control(server, {"restore", file});
    CHECK(refused.status == 2);
    CHECK_THAT(refused.err, mentions(reason));
  }
  REQUIRE(control(server, {"save", own}).status == 0);
  CHECK((read_file(own) == state));
  CHECK(!std::filesystem::exists(folder.path("run-2.log")));
}

}  // namespace omnipitch
