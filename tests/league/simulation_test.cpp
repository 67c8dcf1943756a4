#include <csignal>

#include "league/league_field.h"
#include "support/catch.h"

namespace omnipitch {
namespace {

bool is_within(double tolerance, Vec2 a, Vec2 b) { return distance(a, b) <= tolerance; }

Proto payload(const std::string& type, const Proto& value) {
  return {{1, "type.googleapis.com/" + type}, {2, value}};
}

Proto realism(const Proto& settings) {
  return {{3, Proto{{1, payload("RealismConfigErForce", settings)}}}};
}

/// Blue 0 at (1, 1) facing +x, with the ball on its dribbler. Returns the last feedback.
Proto take_ball(LeagueField& field) {
  field.control(robot_at(league_blue, 0, {1, 1}));
  field.control(ball_at({1.15, 1}));
  return field.drive("blue", local_velocity(0.25, 0).add({5, 5000.0}), 40).all(2).at(0);
}

}  // namespace

TEST_CASE("Teleports move, add and remove robots, and leave what is unset") {
  LeagueField field(duel);
  CHECK(field.control(robot_at(league_yellow, 15, {2, -1}, 1.5)).empty());
  CHECK(field.control({{2, Proto{{1, robot_id(league_yellow, 15)}, {3, 0.5}}}}).empty());
  CHECK(field.control({{2, Proto{{1, robot_id(league_blue, 0)}, {8, 0}}}}).empty());
  CHECK(field.control({{1, Proto{{1, 4.79}, {3, 0.3}}}}).empty());
  field.step(1);
  CHECK(field.body("yellow15").position == Vec2{2, 0.5});
  CHECK(field.body("yellow15").heading == 1.5);
  CHECK_FALSE(field.body("blue0").present);
  CHECK_THAT(field.body("ball").position.x, WithinAbs(4.8 - 0.0215, 0.005));
  CHECK_THAT(field.boss.latest.frame.snapshot.scene.ball_motion.height,
             WithinAbs(0.3 - gravity / 7200, 1e-6));
}

TEST_CASE("A ball can be teleported rolling, safely or by force") {
  LeagueField field(duel);
  field.control({{1, Proto{{1, -2.0}, {2, 2.0}, {4, 1.0}, {8, 1}}}});
  field.step(60);
  CHECK_THAT(field.body("ball").velocity.x, WithinAbs(1.0 - 0.26, 1e-6));

  field.control({{2, Proto{{1, robot_id(league_blue, 0)}, {2, 1.05}, {3, 1.0}, {5, 2.0}}}});
  field.control({{1, Proto{{1, 1.0}, {2, 1.0}, {4, 0.0}, {7, 1}}}});
  field.step(1);
  CHECK(field.body("ball").position == Vec2{1, 1});
  CHECK(field.body("blue0").position.x > 1 + 0.09 + 0.0215);
  CHECK(field.body("blue0").velocity == Vec2{});

  field.control({{1, Proto{{1, -1.0}, {2, 1.0}, {9, 1}}},
                 {2, Proto{{1, robot_id(league_blue, 0)}, {2, 2.0}, {3, -1.0}, {4, 1.0}, {9, 1}}}});
  field.step(5);
  CHECK(field.body("ball").position.x > 0.0);
  field.step(120);
  CHECK(is_within(0.01, field.body("ball").position, {-1, 1}));
  CHECK(is_within(0.02, field.body("blue0").position, {2, -1}));
  CHECK_THAT(field.body("blue0").heading, WithinAbs(1.0, 0.05));
}

TEST_CASE("Whatever cannot be done gets a coded error") {
  LeagueField field(duel);
  const auto teleport = [&](int number, const Proto::Field& setting) {
    return field.control({{2, Proto{{1, robot_id(league_blue, number)}, setting}}});
  };
  CHECK(teleport(16, {8, 1}) == Words{"UNKNOWN_ROBOT"});
  CHECK(teleport(5, {8, 1}) == Words{"CREATE_NOPOS_ROBOT"});
  CHECK(teleport(5, {2, 1.0}) == Words{"ROBOT_NOT_PRESENT"});
  CHECK(teleport(0, {2, std::nan("")}) == Words{"INVALID_VALUE"});
  CHECK(field.control({{1, Proto{{4, 1.0}, {9, 1}}}}) == Words{"VELOCITY_FORCE"});
  CHECK(field.configure({{2, Proto{{1, robot_id(league_blue, 0)}, {2, -1.0}}}}) ==
        Words{"INVALID_SPEC"});
  CHECK(field.configure(realism({{10, 2.0}})) == Words{"INVALID_REALISM"});
  CHECK(field.configure({{3, Proto{{1, payload("Other", {})}}}}) == Words{"UNSUPPORTED_PAYLOAD"});
  CHECK(field.configure({{1, Proto{{1, Proto{{1, 5}, {2, 5}, {3, 1}, {4, 1}, {5, 1}}}}}}).at(0) ==
        "INVALID_GEOMETRY");
  CHECK(LeagueField::error_codes(field.ask("blue", {{1, local_velocity(unlimited, 0)}})) ==
        Words{"INVALID_VALUE"});
  for (const char* port : {"control", "yellow"}) {
    field.link.send(field.port(port), "\x0a\x7f");
    CHECK(LeagueField::error_codes(field.link.receive()) == Words{"UNREADABLE"});
  }
}

TEST_CASE(
    "Local, global and wheel velocities move only that team's robot, which stops in silence") {
  LeagueField field(duel);
  const auto velocity_after = [&](const Proto& move) {
    field.control(robot_at(league_yellow, 0, {0, 1}, pi / 2));
    field.drive("yellow", {{1, 0}, {2, move}}, 30);
    return field.body("yellow0").velocity;
  };
  CHECK(is_within(1e-6, velocity_after({{2, Proto{{1, 0.8}, {2, 0.4}, {3, 0.0}}}}), {-0.4, 0.8}));
  CHECK(is_within(1e-6, velocity_after({{3, Proto{{1, 0.8}, {2, 0.4}, {3, 0.0}}}}), {0.8, 0.4}));
  // Forwards at 1 m/s, a wheel at the angle a turns at -sin a.
  const double front = std::sin(pi / 3);
  const double back = std::sin(pi / 4);
  CHECK(is_within(
      1e-5, velocity_after({{1, Proto{{1, front}, {2, back}, {3, -back}, {4, -front}}}}), {0, 1}));
  CHECK(field.body("blue0").velocity == Vec2{});

  field.step(12);
  CHECK(length(field.body("yellow0").velocity) < 0.9);
}

TEST_CASE("The dribbler reports the ball, and kicks leave at their speed and angle") {
  LeagueField field(duel);
  const Proto feedback = take_ball(field);
  CHECK(feedback.number(1) == 0);
  CHECK(feedback.number(2) == 1);

  field.drive("blue", local_velocity(0.25, 0).add({3, 4.0}).add({4, 30.0}), 1);
  const Proto kick = field.tracked.receive()[3][5];
  CHECK_THAT(kick[2].number(1), WithinAbs(4 * std::cos(pi / 6), 0.3));
  CHECK_THAT(kick[2].number(3), WithinAbs(4 * std::sin(pi / 6), 0.2));
  CHECK(kick[6].number(2) == league_blue);
  CHECK(field.drive("blue", local_velocity(0, 0), 5).all(2).at(0).number(2) == 0);
}

TEST_CASE("grSim's legacy packet drives, kicks, replaces and reports") {
  LeagueField field(duel);
  const auto send = [&](const Proto& packet) {
    field.link.send(field.port("legacy"), packet.bytes());
    field.control({});  // its reply shows that the datagram before it has been read
    field.control({});
  };
  const auto command = [&](const Proto& changes) {
    const Proto robot{{1, 3}, {2, 0.0}, {3, 0.0}, {4, 0.0}, {5, 0.0}, {6, 0.0}, {7, 0}, {8, 0}};
    send({{1, Proto{Proto::Field::wide(1, 0.0), {2, 1}, {3, robot.bytes() + changes.bytes()}}}});
    field.step(5);
  };
  const auto wide = Proto::Field::wide;
  send({{2, Proto{{1, Proto{wide(1, 0.0), wide(2, 1.12)}},
                  {2, Proto{wide(1, 0.0), wide(2, 1.0), wide(3, 90.0), {4, 3}, {5, 1}}}}}});
  for (int i = 0; i < 6; ++i) command({{4, 0.2}, {7, 1}});
  CHECK(is_within(1e-3, field.body("yellow3").velocity, {0, 0.2}));
  const Proto holding = field.status.receive()[1];
  CHECK(std::array{holding.number(1), holding.number(2), holding.number(4)} ==
        std::array{3.0, 1.0, 0.0});

  command({{2, 2.0}, {3, 2.0}});
  command({});
  CHECK(field.status.receive()[1].number(4) == 1);
  CHECK_THAT(field.body("ball").velocity.y, WithinAbs(2.0, 0.3));

  // All four wheels at 10 rad/s turn grSim's robot at 10 * 0.027 / 0.09.
  for (int i = 0; i < 3; ++i) command({{8, 1}, {9, 10.0}, {10, 10.0}, {11, 10.0}, {12, 10.0}});
  CHECK_THAT(field.body("yellow3").omega, WithinAbs(3.0, 1e-5));
}

TEST_CASE("New geometry and specs start the run again, with the robots where they were") {
  TempFolder logs;
  LeagueField field(duel, {"--record", logs.path("run.log")});
  field.control(robot_at(league_blue, 0, {-3, 2}));
  const Proto size{{1, 12000}, {2, 9000}, {3, 1800}, {4, 180}, {5, 300}, {8, 1800}, {9, 3600}};
  const Proto specs{{1, robot_id(league_blue, 0)},
                    {2, 0.085},
                    {9, 0.07},
                    {10, Proto{{5, 0.5}}},
                    {13, Proto{{1, 0.9}, {2, 2.3}, {3, -2.3}, {4, -0.9}}},
                    {14, payload("sslsim.RobotSpecErForce", {{3, 0.06}})}};
  const Proto config{{1, Proto{{1, size}}}, {2, specs}};
  (void)field.vision.drain();
  CHECK(field.configure(config).empty());

  const World world = field.boss.await<message::Welcome>().world;
  CHECK(world.pitch.defence_width == 3.6);
  CHECK(world.spec_of(0).kicker->width == 0.06);
  CHECK(world.spec_of(0).wheels.angles[0] < 0.0);
  CHECK(world.spec_of(1).radius == 0.09);
  CHECK(field.vision.receive()[2][1].number(1) == 12000);

  field.drive("blue", local_velocity(2, 0), 30);
  CHECK(field.body("blue0").position.y == 2.0);
  CHECK_THAT(field.body("blue0").velocity.x, WithinAbs(0.5, 1e-9));

  CHECK(field.configure(config).empty());  // the same again changes nothing
  field.step(1);
  CHECK(field.boss.latest.frame.snapshot.tick == 31);

  field.server.send_signal(SIGTERM);
  field.server.wait();
  CHECK_THAT(run_omnipitch({"replay", logs.path("run-2.log"), "--verify"}).err,
             mentions("verified"));
}

TEST_CASE("A client sets the speed, the vision port and the realism") {
  LeagueField field(duel);
  const UdpSocket other;
  field.control({{3, 2.5}});
  CHECK(field.configure(realism({{10, 1.0}, {12, 1.0}, {14, 5'000'000}}).add({4, other.port()}))
            .empty());
  field.drive("blue", local_velocity(1, 0), 5);

  CHECK(field.boss.latest.status.speed == 2.5);
  CHECK(field.body("blue0").velocity == Vec2{});  // every command was lost
  const Proto frame = other.receive()[1];
  CHECK_FALSE(frame.has(5));
  CHECK_THAT(frame.number(3) - frame.number(2), WithinAbs(0.005, 1e-5));
}

TEST_CASE("A released realism file is still read") {
  LeagueField field(duel, {"--ssl-realism", source_path("tests/released/0.1.0/realism.toml")});
  const UdpSocket other;
  CHECK(field.configure({{4, other.port()}}).empty());
  field.drive("blue", local_velocity(1, 0), 5);
  const Proto frame = other.receive()[1];
  CHECK_THAT(frame.number(3) - frame.number(2), WithinAbs(0.005, 1e-5));  // its processing time
}

TEST_CASE("A league client takes over a built-in team, but not a native client's") {
  LeagueField field("blue = 'chaser'\nyellow = 'remote'\nreferee = false");
  const TestClient native(field.server, {.team = Team::Yellow});
  CHECK(LeagueField::error_codes(field.ask("yellow", {{1, local_velocity(1, 0)}})) ==
        Words{"SEAT_REFUSED"});

  field.step(20);
  CHECK(length(field.body("blue1").velocity) > 0.1);
  CHECK_FALSE(field.body("blue6").present);
  field.drive("blue", local_velocity(0, 0), 40);
  CHECK(field.body("blue1").velocity == Vec2{});
}

TEST_CASE("Synchronous requests step exactly, and repeat byte for byte") {
  const auto play = [] {
    LeagueField field("blue = 'remote'\nyellow = 'remote'\nreferee = false",
                      {"--ssl-sync", "--ssl-realism", "good", "--ssl-cameras", "2"});
    const TcpStream blue(field.port("blue-sync"));
    const TcpStream yellow(field.port("yellow-sync"));
    (void)yellow.ask({{2, Proto{{1, robot_at(league_yellow, 0, {0, -2.5})}}},
                      {3, Proto{{1, local_velocity(1, 0)}}}});
    (void)blue.ask({{1, 1.0}});
    for (int i = 0; i < 9; ++i) (void)blue.ask({{1, 0.01}});
    return blue.ask({{1, 0.01}, {3, Proto{{1, local_velocity(0, 0)}}}});
  };
  const Proto reply = play();
  CHECK(reply.bytes() == play().bytes());
  CHECK(reply[2].all(2).size() == 1);

  const Proto frame = reply.all(1).at(1);
  CHECK_THAT(frame.number(2), WithinAbs(1.1 - 1.0 / 60, 1e-9));  // 20 ms late, to the nearest tick
  // At 3 m/s^2 up to 1 m/s it lost a sixth of a metre, and then it braked for five ticks at 6
  // m/s^2.
  const double braking = 5.0 / 60;
  CHECK_THAT(frame.all(6).at(0).number(3),
             WithinAbs(1000 * (1 - 1.0 / 6 + braking - 3 * square(braking)), 3));
}

}  // namespace omnipitch
