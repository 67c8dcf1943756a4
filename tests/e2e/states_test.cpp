#include <cstdlib>

#include "e2e/arena.h"
#include "omnipitch/net/log/log_reader.h"
#include "omnipitch/server/simulation/saved_state.h"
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

/// Servers that start from now on keep their key here, as if they were another user's.
struct NewUser {
  NewUser() { setenv("XDG_STATE_HOME", home.path("").c_str(), /*overwrite=*/1); }
  ~NewUser() { unsetenv("XDG_STATE_HOME"); }
  NewUser(const NewUser&) = delete;
  NewUser& operator=(const NewUser&) = delete;

  TempFolder home;
  std::string key = home.path("omnipitch/state.key");
};

}  // namespace

TEST_CASE_METHOD(NewUser, "Another server goes on from a saved state to the same result") {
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

TEST_CASE_METHOD(
    NewUser, "A restore completes the log and the trace, and begins the next at the state's time") {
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

TEST_CASE_METHOD(NewUser, "Clients keep their seats across a restore, and are welcomed again") {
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

TEST_CASE_METHOD(NewUser, "A finished server that stays can go back to a state") {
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

TEST_CASE_METHOD(NewUser, "A server refuses a state that is not its own, and goes on as it was") {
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
      {folder.write("crlf.state", state + "\r\n"), "do not copy, read or write it as text"},
      {folder.write("bom.state", "\xef\xbb\xbf" + state), "encoded as text?"},
      {folder.write("empty.state", ""), "it is empty"},
      {"/dev/zero", "larger than the limit of 63 MiB"},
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

TEST_CASE_METHOD(NewUser, "A server refuses a changed state, even if its checksum is right") {
  const Server server({"pursuit-line", "--paused"});
  TestClient boss(server, as_operator);
  boss.operate(message::Step{5});
  const std::string state = state_from(boss);

  std::size_t unsigned_states = 0;
  for (std::size_t at = 0; at < state.size() - 8; at += 7) {
    std::string changed = state.substr(0, state.size() - 8);
    changed[at] = static_cast<char>(~changed[at]);
    boss.send(message::Control{.action = message::RestoreState{seal_state(changed)}});
    unsigned_states += boss.await<Error>().message.find("signature") != std::string::npos ? 1 : 0;
  }
  CHECK(unsigned_states > state.size() / 7 - 20);  // the rest have a changed header
  CHECK((state_from(boss) == state));
}

TEST_CASE_METHOD(NewUser, "Another user's server takes a state only if it is told to trust it") {
  const std::string file = home.path("moment.state");
  const std::string later = home.path("later.state");
  const Server mine({"crowd", "--paused"});
  CHECK(!std::filesystem::exists(key));
  for (const std::string& path : {file, later}) {
    REQUIRE(control(mine, {"step", "6"}).status == 0);
    REQUIRE(control(mine, {"save", path}).status == 0);
  }
  using std::filesystem::perms;
  CHECK(std::filesystem::status(key).permissions() == (perms::owner_read | perms::owner_write));

  const NewUser other;
  const Server theirs({"crowd", "--paused", "--trust-state", file});
  CHECK(control(theirs, {"restore", file}).out == "done at tick 6 (0.100 s)\n");
  const Finished refused = control(theirs, {"restore", later});
  CHECK(refused.status == 2);
  CHECK_THAT(refused.err, mentions("start the server with --trust-state FILE"));

  const Finished no_state = run_omnipitch({"serve", "crowd", "--port", "0", "--trust-state", key});
  CHECK(no_state.status == 2);
  CHECK_THAT(no_state.err, mentions("state.key: this is not a saved state"));
}

TEST_CASE_METHOD(NewUser, "A server that cannot use its user's key still takes its own states") {
  const std::string file = home.path("moment.state");
  REQUIRE(control(Server({"crowd", "--paused"}), {"save", file}).status == 0);
  std::string cause = "chmod 600";
  SECTION("others can read it") {
    std::filesystem::permissions(key, std::filesystem::perms::others_read,
                                 std::filesystem::perm_options::add);
  }
  SECTION("it is empty") {
    std::filesystem::resize_file(key, 0);
    cause = "it is damaged";
  }
  SECTION("its folder cannot be made") {
    std::filesystem::remove_all(home.path("omnipitch"));
    home.write("omnipitch", "a file");
    cause = "Not a directory";
  }

  const Server server({"crowd", "--paused"});
  CHECK_THAT(control(server, {"restore", file}).err, mentions("lacks this server's signature"));
  CHECK_THAT(server.err(), mentions(cause));
  REQUIRE(control(server, {"save", file}).status == 0);
  CHECK(control(server, {"restore", file}).status == 0);
}

}  // namespace omnipitch
