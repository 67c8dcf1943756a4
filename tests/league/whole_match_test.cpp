// What a team's software meets from start-up to full time, with our own referee.

#include <set>

#include "league/league_field.h"
#include "support/catch.h"

namespace omnipitch {
namespace {

/// Steps until the referee's packet is as wanted.
template <class Wanted>
Proto play_until(LeagueField& field, Wanted wanted) {
  for (int ticks = 0; ticks < 6000; ticks += 10) {
    field.step(10);
    Proto packet = field.referee.receive();
    if (wanted(packet)) return packet;
  }
  throw std::runtime_error("the referee never got there");
}

auto field_is(int number, double value) {
  return [=](const Proto& packet) { return packet.number(number) == value; };
}

}  // namespace

TEST_CASE("What is teleported beyond the walls stays off the field until it is put back") {
  LeagueField field("blue = 'remote'\nyellow = 'remote'\n[match.times]\nno_progress = 1");
  CHECK(field.control(robot_at(league_blue, 3, {1.6, -10})).empty());
  CHECK(field.control(ball_at({9.5, 2})).empty());
  field.step(2400);  // through several restarts, for which the referee would fetch the ball
  const Proto frame = field.vision.receive()[1];
  CHECK(frame.all(7).size() == 5);
  CHECK_FALSE(frame.has(5));

  CHECK(field.control({{2, Proto{{1, robot_id(league_blue, 3)}, {3, -2.0}}}}).empty());
  CHECK(field.control(ball_at({1, 1})).empty());
  field.step(1);
  CHECK(field.body("blue3").present);
  CHECK(distance(field.body("blue3").position, {1.6, -2}) < 1e-6);
  CHECK(field.vision.receive()[1].has(5));
}

TEST_CASE("Frames go on at a simulation_speed of 0, and show a teleport") {
  LeagueField field(duel);
  field.control({{3, 0.0}});
  field.control(ball_at({1, 2}, {3, 0}));
  (void)field.vision.drain();

  const Proto first = field.vision.receive()[1];
  const Proto second = field.vision.receive()[1];
  CHECK(second.number(1) == first.number(1) + 1);
  CHECK(second.number(2) > first.number(2));
  CHECK(second[5].number(3) == 1000);
  CHECK(second[5].number(4) == 2000);
}

TEST_CASE(
    "With --wait-for-teams the match halts, with vision running, until each remote team has come") {
  LeagueField field("blue = 'remote'\nyellow = 'remote'", {"--wait-for-teams"});
  field.boss.operate(message::SetSpeed{1.0});
  field.boss.operate(message::Resume{});
  field.ask("blue", {{1, local_velocity(0, 0)}});
  (void)field.referee.drain();
  for (int frame = 0; frame < 10; ++frame) {
    CHECK(field.vision.receive()[1].all(6).size() == 6);
    const Proto packet = field.referee.receive();
    CHECK(packet.number(4) == 0);
    CHECK(std::set{4.0, 5.0}.contains(packet.number(12)));
  }

  field.ask("yellow", {});  // some teams command no robot in a halt
  CHECK(eventually([&] { return field.referee.receive().number(4) != 0; }));
  CHECK_THAT(run_omnipitch({"serve", "ssl-b", "--wait-for-teams"}).err,
             mentions("--yellow remote"));
}

TEST_CASE("With --wait-for-teams, a client that commands both teams leaves its opponent alone") {
  LeagueField field("blue = 'chaser'\nyellow = 'remote'\nreferee = false", {"--wait-for-teams"});
  field.ask("yellow", {{1, local_velocity(0, 0)}});
  CHECK(LeagueField::error_codes(field.drive("blue", local_velocity(0, 0), 30)) ==
        Words{"SEAT_REFUSED"});
  CHECK(length(field.body("blue1").velocity) > 0.1);
}

TEST_CASE("Half time announces the other team's kick-off and the new ends, and full time nothing") {
  LeagueField field("blue = 'idle'\nyellow = 'idle'\nhalf_time = 1\nchange_ends = true",
                    {"--stay"});
  const auto keeper_x = [&] { return field.vision.receive()[1].all(7).at(0).number(3); };
  const Proto opening = field.referee.receive();
  CHECK(opening.number(10) == 0);
  CHECK(keeper_x() < -4000);

  const Proto half_time = play_until(field, field_is(2, 2));
  CHECK(half_time.number(4) == 0);
  CHECK(half_time.number(12) == (opening.number(4) == 4 ? 5 : 4));
  CHECK(half_time.number(10) == 1);
  CHECK(keeper_x() > 4000);

  field.control(ball_at({2, 2.5}));
  field.step(1);
  CHECK(field.body("ball").position == Vec2{-2, -2.5});  // natively, blue still attacks +x

  play_until(field, field_is(2, 4));
  field.boss.operate(message::Step{70});
  const Proto full_time = field.referee.drain().back();
  CHECK(full_time.number(2) == 13);
  CHECK_FALSE(full_time.has(12));
}

TEST_CASE("Teams ask our referee as they would a game controller, and the log replays") {
  TempFolder folder;
  const std::string log = folder.path("match.log");
  LeagueField field(
      "blue = 'idle'\nyellow = 'idle'\nchange_keeper = true\ntimeouts = { count = 4 }\n"
      "substitutions = { count = 5 }",
      {"--record", log});
  const TcpStream team(field.port("team"));
  const TcpStream remote(field.port("remote-control"));
  CHECK(team.receive()[1].has(3));  // a token
  CHECK(remote.receive()[1].number(1) == 1);
  CHECK(team.ask({{1, "nobody"}})[1].number(1) == 2);
  CHECK(team.ask({{1, "blue"}})[1].number(1) == 1);
  CHECK(remote.ask({{1, league_yellow}})[2].number(5) == 4);

  CHECK_THAT(team.ask({{2, 3}})[1].text(2), mentions("only in a stoppage"));
  CHECK_THAT(team.ask({{2, 16}})[1].text(2), mentions("no robot"));
  CHECK(remote.ask({{5, 1}})[2].number(2) == 3);  // the timeout is asked for
  const Proto timeout = play_until(field, field_is(4, 12));
  CHECK(timeout[7].number(6) == 3);

  CHECK(team.ask({{2, 3}})[1].number(1) == 1);
  CHECK(team.ask({{4, 1}})[1].number(1) == 1);
  field.control(robot_at(league_blue, 2, {-0.5, 3.15}));
  CHECK(remote.ask({{2, 3}})[1].number(1) == 1);
  const Proto halt = play_until(field, field_is(4, 0));
  CHECK(halt[8].number(8) == 3);
  CHECK(halt[8].number(16) == 1);
  CHECK(halt[8].number(17) == 4);

  play_until(field, field_is(4, 1));
  CHECK_FALSE(field.body("blue2").present);
  CHECK(field.body("blue6").present);
  field.boss.operate(message::Reset{});
  CHECK_THAT(run_omnipitch({"replay", log, "--verify"}).err, mentions("verified"));
}

TEST_CASE("Where the team chooses, a built-in one drives its surplus robot off") {
  LeagueField field("blue = 'standard'\nyellow = 'idle'\ncards = { chosen_by = 'team' }");
  field.control(robot_at(league_blue, 6, {-1, 2.5}));
  field.step(20);
  CHECK(field.body("blue6").present);
  field.step(240);
  CHECK_FALSE(field.body("blue6").present);
  CHECK(field.body("blue6").position.y > 3.0);
}

TEST_CASE("A native agent may ask the referee for its own team only") {
  LeagueField field("blue = 'remote'\ntimeouts = { count = 1 }");
  TestClient agent(field.server, {.role = message::Role::Agent, .team = Team::Blue});
  agent.send(message::Control{.request = 9, .action = RefereeRequest{.team = Team::Yellow}});
  CHECK(agent.await<message::Error>().request == 9);
  agent.operate(RefereeRequest{.team = Team::Blue});
  field.step(1);
  CHECK(field.boss.latest.frame.match.blue.wants_timeout);
  CHECK_FALSE(field.boss.latest.frame.match.yellow.wants_timeout);

  const Finished refused =
      run_omnipitch({"control", "keeper", "blue2", "--connect", field.server.address.text()});
  CHECK_THAT(refused.err, mentions("change_keeper = true"));
}

}  // namespace omnipitch
