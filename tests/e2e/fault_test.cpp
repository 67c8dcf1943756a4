// Clients that misbehave, and a server that cannot start.

#include <csignal>
#include <list>

#include <sys/resource.h>

#include "e2e/arena.h"
#include "support/catch.h"

namespace omnipitch {

TEST_CASE("Garbage gets an error and a closed connection, and the run goes on") {
  Arena arena(patient_lockstep);
  TestClient a(arena.server, {.body = "a"});
  TestClient b(arena.server, {.body = "b"});
  TestClient half_sent(arena.server);
  half_sent.send_bytes(std::vector<std::uint8_t>{100, 0, 0, 0, 1, 2});

  const std::vector<std::pair<std::string, std::string>> cases{
      {std::string("\x08\0\0\0garbage!", 12), "not a valid FlatBuffer"},
      {std::string(4, '\0'), "its 0 bytes"},
      {"GET / HTTP/1.1\r\n\r\n", "too large; the limit is 16384"},
      {std::string(1U << 21U, '\xff'), "4294967295 bytes is too large"},
  };
  for (const auto& [bytes, cause] : cases) {
    TestClient stranger(arena.server);
    stranger.send_bytes({reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()});
    const Error error = stranger.await<Error>();
    CHECK_THAT(error.message, mentions(cause));
    CHECK(error.fatal);
    CHECK_THROWS_AS(stranger.receive(test_patience), ConnectionError);
  }
  CHECK(play_turns(a, b, 10, {1, 0}).tick == 10);
}

TEST_CASE("Only a client with a seat may send a large message") {
  Arena arena(patient_lockstep);
  message::Commands large{.layers = {{.name = "plan"}}};
  large.layers[0].path(std::vector<Vec2>(4000), {});  // 32 kB or more

  TestClient spectator(arena.server, as_spectator);
  spectator.send(large);
  CHECK(spectator.await<Error>().code == message::ErrorCode::TooLarge);

  TestClient a(arena.server, {.body = "a"});
  TestClient b(arena.server, {.body = "b"});
  large.turn = a.await<Turn>().turn;
  a.send(large);
  b.drive(b.await<Turn>(), {});
  CHECK(a.await<Turn>().tick == 1);

  a.send_bytes(std::vector<std::uint8_t>{1, 0, 0x10, 0});
  CHECK_THAT(a.await<Error>().message, mentions("1048577 bytes is too large"));
}

TEST_CASE("A thousand clients that come, err and go leave the run as it was") {
  Arena arena(patient_lockstep);
  TestClient a(arena.server, {.body = "a"});
  TestClient b(arena.server, {.body = "b"});
  for (int wave = 0; wave < 10; ++wave) {
    std::list<TestClient> crowd;
    for (int i = 0; i < 100; ++i) {
      TestClient& client = crowd.emplace_back(arena.server);
      if (i % 4 == 1) client.send(as_spectator);
      if (i % 4 == 2) client.send(message::Hello{.body = "a"});
      if (i % 4 == 3) client.send(message::Commands{});
    }
    a.drive(a.await<Turn>(), {1, 0});
    b.drive(b.await<Turn>(), {1, 0});
  }
  CHECK_THAT(play_turns(a, b, 50, {1, 0}).scene.bodies[0].position.x, WithinAbs(1.0, 1e-9));
}

TEST_CASE("The client after the 4,096th is refused, until another has left") {
  constexpr rlim_t most_clients = 4096;
  constexpr rlim_t files_needed = 4 * most_clients + 100;  // a socket and an event loop for each
  rlimit files{};
  getrlimit(RLIMIT_NOFILE, &files);
  files.rlim_cur = files.rlim_max;
  if (files.rlim_max < files_needed || setrlimit(RLIMIT_NOFILE, &files) != 0) {
    WARN("this machine allows too few open files");
    return;
  }

  Arena arena({"--paused"});
  std::list<TestClient> crowd;
  while (crowd.size() < most_clients) crowd.emplace_back(arena.server, as_spectator);
  CHECK_THAT(refusal_of(arena.server, as_spectator), mentions("its limit of 4096 clients"));
  crowd.pop_front();
  CHECK(eventually([&] { return refusal_of(arena.server, as_spectator) == "it was welcome"; }));
}

TEST_CASE("A spectator that never reads loses frames and delays nothing") {
  Arena arena({"--speed", "inf"}, "[[obstacle]]\nrandom = { count = 2000, speed = 0 }");
  TestClient slow(arena.server, as_spectator);
  TestClient quick(arena.server, as_spectator);
  constexpr int frames = 300;  // of 112 kB each, far more than the sockets' buffers hold
  for (int frame = 0; frame < frames; ++frame) quick.await<Update>();

  int received = 0;
  slow.await<Update>([&](const Update& update) {
    ++received;
    return update.frame.snapshot.tick >= quick.latest.frame.snapshot.tick;
  });
  CHECK(received < frames / 3);
}

TEST_CASE("A client that floods and never reads is dropped") {
  Arena arena({});
  TestClient flooder(arena.server, as_spectator);
  const auto floods_in_vain = [&] {
    for (int i = 0; i < 10'000; ++i) flooder.send(message::Commands{});
    return arena.server.err().find("dropped the client") != std::string::npos;
  };
  CHECK(eventually(floods_in_vain));
  CHECK(TestClient(arena.server, as_spectator).await<Update>().status.clock == Clock::Running);
}

TEST_CASE("A taken port and an absent server are named") {
  Arena arena({});
  const std::string port = std::to_string(arena.server.address.port);
  const Finished second = run_omnipitch({"serve", "dpl-moving", "--port", port});
  CHECK(second.status == 1);
  CHECK_THAT(second.err, mentions("127.0.0.1:" + port + ": Address already in use"));

  TestClient agent(arena.server, {});
  arena.server.send_signal(SIGTERM);
  CHECK_THAT(agent.await<message::End>().result, mentions("\"finished\":false"));
  CHECK(arena.server.wait() == 0);
  const Finished late = run_omnipitch({"agent", "--connect", port, "--wait", "0"});
  CHECK(late.status == 1);
  CHECK_THAT(late.err, mentions("Is 'omnipitch serve' running there?"));
}

TEST_CASE("The control command waits for a server that is still starting") {
  const std::string free_port = std::to_string(Arena({}).server.address.port);
  Process control({program_path("omnipitch"), "control", "--connect", free_port, "step", "30"});
  REQUIRE_FALSE(eventually([&] { return !control.is_running(); }, 0.2));

  const Process server(
      {program_path("omnipitch"), "serve", "ssl-b", "--paused", "--port", free_port});
  CHECK(control.wait() == 0);
  CHECK_THAT(control.out(), mentions("done at tick 30 "));
}

}  // namespace omnipitch
