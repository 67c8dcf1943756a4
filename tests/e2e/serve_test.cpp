#include <chrono>

#include "e2e/arena.h"
#include "support/catch.h"

namespace omnipitch {

TEST_CASE("Lockstep starts when every remote seat is taken, and ticks when all have answered") {
  Arena arena(patient_lockstep);
  TestClient watcher(arena.server, as_spectator);
  TestClient a(arena.server, {.body = "a"});
  watcher.await<Update>([](const Update& update) { return update.status.taken[0]; });
  CHECK(watcher.latest.status.clock == Clock::Waiting);
  CHECK(a.receive(0.1) == nullptr);

  TestClient b(arena.server, {});
  CHECK(b.welcome.seat == 1U);
  const Turn turn = play_turns(a, b, 30, {1, 0});
  CHECK(turn.tick == 30);
  CHECK_THAT(turn.scene.bodies[0].position.x, WithinAbs(0.5, 1e-9));

  a.drive(turn, {});
  CHECK(a.receive(0.1) == nullptr);
}

TEST_CASE("Lockstep goes on without an agent that misses its deadline") {
  Arena arena({"--lockstep", "--deadline", "0.05", "--duration", "0.2"});
  const TestClient a(arena.server, {.body = "a"});
  const TestClient b(arena.server, {.body = "b"});
  CHECK(arena.server.wait() == 0);
  CHECK_THAT(arena.server.err(), mentions("'b' missed the deadline"));
  CHECK_THAT(arena.server.out(), mentions("finished after 0.20 s"));
}

TEST_CASE("A silent or vanished agent's robot brakes within 0.2 s, and the agent can rejoin") {
  Arena arena({"--paused"});
  TestClient boss(arena.server, as_operator);
  const auto set_off = [&](TestClient& agent) {
    const Turn turn = agent.await<Turn>();
    agent.drive(turn, {1, 0});
    agent.drive({.turn = turn.turn + 1, .own = turn.own}, {});  // its refusal shows that both came
    agent.await<Error>();
    boss.operate(message::Step{6});
    CHECK(boss.body(0).velocity == Vec2{1, 0});
  };

  std::optional<TestClient> agent(std::in_place, arena.server, message::Hello{.body = "a"});
  set_off(*agent);
  boss.operate(message::Step{6});
  CHECK(boss.body(0).velocity == Vec2{});

  for (int life = 0; life < 2; ++life) {
    agent.reset();
    boss.await<Update>([](const Update& update) { return !update.status.taken[0]; });
    boss.operate(message::Step{1});
    CHECK(boss.body(0).velocity == Vec2{});
    agent.emplace(arena.server, message::Hello{.body = "a"});
    set_off(*agent);
  }
}

TEST_CASE("An agent that hangs loses its seat to its restarted self") {
  Arena arena({});
  TestClient hung(arena.server, {.body = "a"});
  CHECK(eventually([&] { return refusal_of(arena.server, {.body = "a"}) == "it was welcome"; }));
  CHECK_THAT(hung.await<Error>().message, mentions("another client took its seat"));
}

TEST_CASE("An operator can step, place, redirect, reset and resume") {
  Arena arena({"--paused"});
  TestClient boss(arena.server, as_operator);
  TestClient agent(arena.server, {.body = "a"});
  boss.operate(message::SetSpeed{unlimited});
  boss.operate(message::Step{10});
  CHECK(boss.latest.frame.snapshot.tick == 10);
  CHECK(boss.latest.status.clock == Clock::Paused);

  boss.operate(Placement{.id = 3, .state = {.position = {7, 7}}});
  boss.operate(NewGoal{.robot = 0, .goal = {1, 2}});
  boss.operate(message::Step{1});
  CHECK(boss.body(3).position == Vec2{7, 7});
  CHECK(agent.await<Turn>([](const Turn& turn) { return turn.tick == 11; }).own[0].task.goal ==
        Vec2{1, 2});

  boss.send(message::Control{.request = 99,
                             .action = Placement{.id = 0, .state = {.position = {1e3, 0}}}});
  CHECK(boss.await<Error>().request == 99);

  boss.operate(message::Reset{});
  CHECK(boss.latest.frame.snapshot.tick == 0);
  CHECK(boss.body(3).position == Vec2{0, -1});
  agent.await<message::Welcome>();
  CHECK(agent.await<Turn>().turn == 12);

  CHECK(run_omnipitch({"control", "--connect", arena.server.address.text(), "resume"}).status == 0);
  boss.await<Update>([](const Update& update) { return update.frame.snapshot.tick > 100; });
}

TEST_CASE("Real time runs no faster than its speed") {
  const auto start = std::chrono::steady_clock::now();
  Arena arena({"--speed", "4", "--duration", "2"});
  CHECK(arena.server.wait() == 0);
  CHECK(std::chrono::steady_clock::now() - start >= std::chrono::milliseconds(500));
}

TEST_CASE("A client commands only its own bodies, with finite numbers, and harms nobody else") {
  Arena arena(patient_lockstep);
  TestClient a(arena.server, {.body = "a"});
  TestClient b(arena.server, {.body = "b"});
  const auto answer_with = [&](BodyId body, Vec2 velocity) {
    a.send(message::Commands{.turn = a.await<Turn>().turn,
                             .commands = {{.body = body, .command = {.velocity = velocity}}}});
    const Error error = a.await<Error>();
    b.drive(b.await<Turn>(), {0, 1});
    CHECK_FALSE(error.fatal);
    return error.message;
  };
  CHECK_THAT(answer_with(1, {3, 0}), mentions("the seat 'a' commands only the ids 0 to 0"));
  CHECK_THAT(answer_with(0, {std::nan(""), 0}), mentions("velocity.x is nan, which is not finite"));
  CHECK_THAT(answer_with(0, {0, unlimited}), mentions("velocity.y is inf"));

  const Turn turn = a.await<Turn>();
  CHECK(turn.scene.bodies[0].position == Vec2{0, 0});
  CHECK(turn.scene.bodies[1].velocity == Vec2{0, 1});

  a.send(message::Control{.action = message::Reset{}});
  CHECK(a.await<Error>().code == ErrorCode::Forbidden);
  TestClient watcher(arena.server, as_spectator);
  watcher.drive(turn, {1, 0});
  CHECK(watcher.await<Error>().code == ErrorCode::Forbidden);
}

TEST_CASE("A client that cannot have its seat is told why") {
  Arena arena(patient_lockstep);
  const TestClient a(arena.server, {.body = "a"});
  CHECK_THAT(refusal_of(arena.server, {.body = "a"}), mentions("the seat 'a' is taken"));
  CHECK_THAT(refusal_of(arena.server, {.body = "own"}), mentions("--planner remote"));
  CHECK_THAT(refusal_of(arena.server, {.team = Team::Blue}),
             mentions("clients can take 'a', 'b' or 'stick'"));
  CHECK_THAT(refusal_of(arena.server, {.version = 2}), mentions("this server speaks version 1"));
  CHECK(TestClient(arena.server, {.role = message::Role::Driver}).welcome.own.at(0).id == 3);
}

TEST_CASE("Agents draw only while watched, and with tokens only for their own side") {
  Arena arena({"--lockstep", "--deadline", "inf", "--token", "a=A", "--token", "b=B", "--token",
               "operator=O"});
  TestClient a(arena.server, {.token = "A"});
  TestClient b(arena.server, {.token = "B"});
  CHECK_FALSE(play_turns(a, b, 1, {}).draw);

  const auto seats_shown_to = [&](const std::string& token) {
    TestClient watcher(arena.server, {.role = message::Role::Spectator, .token = token});
    watcher.send(message::Subscribe{.drawings = true});
    watcher.send(message::Commands{});  // its refusal shows that the subscription came
    watcher.await<Error>();

    const std::uint64_t turn = b.await<Turn>().turn;
    for (TestClient* agent : {&a, &b})
      agent->send(message::Commands{.turn = turn, .layers = {{.name = "plan"}}});
    CHECK(a.await<Turn>().draw == !token.empty());
    std::vector<std::uint32_t> seats;
    watcher.await<Update>([&](const Update& update) { return update.frame.snapshot.tick > turn; });
    for (const SeatDrawing& drawing : watcher.latest.frame.drawings) {
      if (drawing.seat < 2) seats.push_back(drawing.seat);
    }
    return seats;
  };
  CHECK(seats_shown_to("").empty());
  CHECK(seats_shown_to("B") == std::vector<std::uint32_t>{1});
  CHECK(seats_shown_to("O") == std::vector<std::uint32_t>{0, 1});
}

TEST_CASE("A token opens its own seat and nothing else") {
  Arena arena({"--token", "a=secret"});
  const std::string generated = arena.server.await_line("token for b: ");
  CHECK_THAT(refusal_of(arena.server, {.body = "a"}), mentions("missing token"));
  CHECK_THAT(refusal_of(arena.server, {.body = "a", .token = generated}), mentions("wrong token"));
  CHECK_THAT(refusal_of(arena.server, {.role = message::Role::Operator, .token = "secret"}),
             mentions("wrong token"));
  CHECK(TestClient(arena.server, {.token = generated}).welcome.seat == 1U);
  CHECK(TestClient(arena.server, {.token = "secret"}).welcome.seat == 0U);
}

TEST_CASE("Away from loopback, seats and the operator need tokens") {
  if (!can_make_network_namespace()) {
    WARN("skipped: this system allows no network namespace");
    return;
  }
  const TempFolder folder;
  Process lab(in_network_namespace(R"(
    "$0" serve dpl-moving --planner remote --listen 10.0.0.1 --lockstep 2>"$1" &
    "$0" agent --connect 10.0.0.1
    "$0" control --connect 10.0.0.1 pause
    "$0" agent --connect 10.0.0.1 --token `sed -n 's/.*token for r0: //p' "$1"`)",
                                   {program_path("omnipitch"), folder.path("notes")}));
  CHECK(lab.wait() == 0);
  CHECK_THAT(lab.err(), mentions("the server refused: missing token\n"));
  CHECK_THAT(lab.err(), mentions("missing token for the operator"));
  CHECK_THAT(lab.out(), mentions("arrived at"));
}

}  // namespace omnipitch
