#include <set>

#include "league/league_field.h"
#include "omnipitch/net/log/log_reader.h"
#include "omnipitch/net/ssl/vision.h"
#include "omnipitch/server/scenario/realism_reader.h"
#include "support/catch.h"
#include "support/scenarios.h"

namespace omnipitch {
namespace {

Vec2 place_of(const Proto& seen) { return Vec2{seen.number(3), seen.number(4)} / 1000; }

/// A game controller's packet. Blue defends +x.
Proto command_packet(int command, int counter) {
  const Proto team{{1, "x"}, {2, 3}, {3, 0}, {5, 0}, {6, 0}, {7, 0}, {8, 0}};
  return {{1, 1}, {2, 1}, {4, command}, {5, counter}, {6, 1}, {7, team}, {8, team}, {10, 1}};
}

}  // namespace

TEST_CASE("The geometry comes in the old form and the new, with the ball's true model") {
  const LeagueField field("rules = 'ssl-a'\nblue = 'idle'\nyellow = 'idle'");
  const Proto geometry = field.vision.receive()[2];
  const Proto size = geometry[1];
  CHECK(std::array{size.number(1), size.number(2), size.number(3), size.number(8), size.number(9),
                   size.number(12)} == std::array{12000.0, 9000.0, 1800.0, 1800.0, 3600.0, 8000.0});

  std::map<std::string, Proto> lines;
  for (const Proto& line : size.all(6)) lines[line.text(1)] = line;
  CHECK(lines.size() == 12);
  CHECK(lines["LeftPenaltyStretch"][2].number(1) == -4200);
  CHECK(lines["LeftPenaltyStretch"].number(5) == 8);
  CHECK(lines["RightFieldRightPenaltyStretch"][3].number(2) == -1800);
  CHECK(lines["RightFieldRightPenaltyStretch"].number(5) == 13);
  CHECK(size[7].number(3) == 500);

  CHECK(geometry.all(2).size() == 2);
  CHECK(geometry[3][1].number(1) == -3.0);
  CHECK(geometry[3][1].number(2) == -0.26);
  CHECK(geometry[3][2].number(3) == 0.5);
}

TEST_CASE("Four cameras overlap, and their calibrations explain their pixels and a flying ball") {
  LeagueField field(duel, {"--ssl-cameras", "4"});
  const std::vector<Proto> calibrations = field.vision.receive()[2].all(2);
  field.control(robot_at(league_blue, 0, {0.3, -2}));
  field.control({{1, Proto{{1, 1.0}, {2, 0.9}, {3, 1.0}}}});
  field.step(1);
  const std::vector<Proto> packets = field.vision.drain();
  REQUIRE(packets.size() == 4);

  std::vector<int> seeing_blue;
  for (const Proto& packet : packets) {
    if (!packet[1].has(7)) continue;
    seeing_blue.push_back(static_cast<int>(packet[1].number(4)));
    const Proto robot = packet[1][7];
    const Proto& camera = calibrations.at(seeing_blue.back());
    CHECK(place_of(robot) == Vec2{0.3, -2});

    // The quaternion (1, 0, 0, 0) turns y and z over.
    REQUIRE(std::array{camera.number(6), camera.number(9)} == std::array{1.0, 0.0});
    const double scale = camera.number(2) / (camera.number(12) - robot.number(8));
    CHECK_THAT(robot.number(6),
               WithinAbs(camera.number(3) + scale * (300 + camera.number(10)), 0.01));
    CHECK_THAT(robot.number(7),
               WithinAbs(camera.number(4) + scale * (2000 + camera.number(11)), 0.01));
  }
  CHECK(seeing_blue == std::vector{1, 2});

  // From 4 m up, a ball 1 m high seems a third farther from the point under the camera.
  const Vec2 under_camera = Vec2{calibrations[0].number(13), calibrations[0].number(14)} / 1000;
  CHECK(distance(place_of(packets[0][1][5]),
                 under_camera + (Vec2{1, 0.9} - under_camera) * (4.0 / 3)) < 0.005);
  CHECK_THAT(field.tracked.receive()[3][3][1].number(3), WithinAbs(1.0, 0.002));
}

TEST_CASE("A realism file gives its noise and loss, and a robot hides the ball") {
  TempFolder files;
  LeagueField field(
      duel, {"--ssl-realism",
             files.write("noisy.toml",
                         "format = 1\nrobot_noise = 0.01\nrobot_loss = 0.2\nocclusion = true")});
  field.control(robot_at(league_blue, 0, {4, 2}, pi));
  field.control(ball_at(Vec2{4, 2} + unit({4, 2}) * 0.115));  // behind it, as the camera looks

  constexpr int frames = 400;
  int seen = 0;
  int balls = 0;
  double squared_error = 0.0;
  for (int i = 0; i < frames; ++i) {
    field.step(1);
    const Proto frame = field.vision.receive()[1];
    balls += frame.has(5) ? 1 : 0;
    if (!frame.has(7)) continue;
    ++seen;
    squared_error += square(place_of(frame[7]).x - 4);
  }
  CHECK_THAT(seen, WithinAbs(0.8 * frames, 4 * std::sqrt(frames * 0.8 * 0.2)));
  CHECK_THAT(std::sqrt(squared_error / seen), WithinRel(0.01, 0.2));
  CHECK(balls == 0);

  field.control(ball_at(Vec2{4, 2} - unit({4, 2}) * 0.115));
  field.step(1);
  CHECK(field.vision.receive()[1].has(5));
}

TEST_CASE("The measured preset has the noise, dropouts and false balls of league matches") {
  const Scenario scenario = bundled_scenario("ssl-b");
  const World& world = scenario.world;
  Scene scene = Trial(scenario)->snapshot().scene;
  const Vec2 ball = scene.bodies[world.ball.value()].position;  // free, on the centre spot
  ssl::Vision vision({});

  constexpr double frames = 12'000;
  constexpr double robots = 12;
  double robots_seen = 0.0;
  double balls_seen = 0.0;
  double false_balls = 0.0;
  double ball_variance = 0.0;
  const Realism measured = load_realism("measured");
  for (int i = 0; i < frames; ++i) {
    const Proto frame = Proto::parse(vision.capture(world, scene, measured, 0.0).front())[1];
    robots_seen += static_cast<double>(frame.all(6).size() + frame.all(7).size());
    for (const Proto& seen : frame.all(5)) {
      const Vec2 error = place_of(seen) - ball;
      const bool is_true = length(error) < 0.01;
      (is_true ? balls_seen : false_balls) += 1.0;
      if (is_true) ball_variance += dot(error, error) / 2 / frames;
    }
  }
  CHECK_THAT(std::sqrt(ball_variance), WithinRel(0.00071, 0.05));
  CHECK_THAT(1 - robots_seen / (robots * frames), WithinRel(0.0017, 0.25));
  CHECK_THAT(1 - balls_seen / frames, WithinAbs(0.006, 0.002));
  CHECK_THAT(false_balls / (robots * frames * world.dt()), WithinAbs(0.04, 0.015));
}

TEST_CASE("Referee packets follow a kick-off and a goal") {
  LeagueField field("blue = 'idle'\nyellow = 'idle'");
  std::vector<Proto> changes{field.referee.receive()};
  const auto play_until = [&](int command) {
    for (int tick = 0; tick < 3000 && changes.back().number(4) != command; ++tick) {
      field.step(1);
      const Proto packet = field.referee.receive();
      if (packet.number(5) != changes.back().number(5)) changes.push_back(packet);
    }
    return changes.back();
  };

  const Proto start = play_until(2);  // NORMAL_START
  REQUIRE(changes.size() >= 2);
  const Proto preparation = changes[changes.size() - 2];
  CHECK(std::set{4.0, 5.0}.contains(preparation.number(4)));
  CHECK(preparation.number(2) == 0);   // before the first half
  CHECK(preparation.number(12) == 2);  // NORMAL_START comes next
  CHECK(start.number(2) == 1);
  CHECK(start.number(3) == 2 * 300e6);  // zigzag

  field.control(ball_at({3, 0.35}, {4, 0}));
  const Proto stop = play_until(1);
  CHECK(stop.number(5) == start.number(5) + 1);  // the ball's coming into play was no command
  CHECK(stop[8].number(2) == 1);
  CHECK(stop.number(12) == 4);  // yellow's kick-off
  CHECK(stop[16].number(40) == 8);
  CHECK(stop[16][8].number(1) == league_blue);
  CHECK_THAT(stop[16][8][3].number(1), WithinAbs(4.5, 0.1));
}

TEST_CASE("Built-in teams obey an external game controller, and its sides") {
  LeagueField field("blue = 'standard'\nyellow = 'idle'", {"--ssl-external-referee"});
  const auto order = [&](const Proto& packet, int ticks) {
    field.link.send(field.port("referee"), packet.bytes());
    field.control({});  // its reply shows that the datagram before it has been read
    field.control({});
    field.step(ticks);
    return field.boss.latest.frame.match;
  };
  const auto keeper_x = [&] { return place_of(field.vision.receive()[1].all(7).at(0)).x; };

  CHECK(order(command_packet(0, 1), 30).blue.goals == 3);
  CHECK(field.body("blue1").velocity == Vec2{});
  CHECK(keeper_x() < -4.0);  // the change of sides moves nothing

  CHECK(order(command_packet(5, 2), 600).play == Play::PrepareKickoff);
  CHECK(keeper_x() > 3.5);
  CHECK(field.body("ball").position == Vec2{});

  CHECK(order(command_packet(2, 3), 1).play == Play::Kickoff);
  CHECK(order(command_packet(2, 3), 300).play == Play::Running);

  const MatchState placing =
      order(command_packet(17, 4).add({9, Proto{{1, 1000.0}, {2, -500.0}}}), 1);
  CHECK(placing.play == Play::BallPlacement);
  CHECK(placing.spot == Vec2{-1, 0.5});  // in our frame, where blue attacks +x
}

#if OMNIPITCH_BRIDGE
TEST_CASE("The bridge takes its poses from the league's cameras") {
  const std::uint16_t port = UdpSocket().port();
  TempFolder folder;
  const std::string bridge = folder.write("field.toml", R"(format = 1
    robot = [{ name = "r0", top = { team = "yellow", number = 3 }, height = 0.15 }]
    ball = {}
    camera = { kind = "league", view = [9, 6], address = "127.0.0.1:)" +
                                                            std::to_string(port) + "\" }");
  Process track(omnipitch_command({"track", bridge}));

  const auto frame = [](int camera, const Proto::Field& seen) {
    return Proto{
        {1,
         Proto{{1, 1}, Proto::Field::wide(2, 1.0), Proto::Field::wide(3, 1.0), {4, camera}, seen}}};
  };
  const Proto robot{{1, 0.9}, {2, 3}, {3, -2500.0}, {4, 1000.0}, {5, pi / 2}, {6, 0.0}, {7, 0.0}};
  const Proto ball{{1, 0.9}, {3, 3000.0}, {4, -500.0}, {6, 0.0}, {7, 0.0}};
  const UdpSocket vision;
  CHECK(eventually([&] {
    vision.send(port, frame(0, {6, robot}).bytes());
    vision.send(port, frame(1, {5, ball}).bytes());
    const std::string listed = track.out();
    return listed.find("x -2.500 m  y  1.000 m  heading   90.0 deg") != std::string::npos &&
           listed.find("x  3.000 m  y -0.500 m") != std::string::npos;
  }));
}
#endif

TEST_CASE("A match survives the league's log format, gzipped or not") {
  TempFolder folder;
  const std::string ours = folder.path("ours.log");
  REQUIRE(run_omnipitch({"run", "ssl-b", "--yellow", "idle", "--duration", "40", "--record", ours})
              .status == 0);
  LogReader original(ours);
  REQUIRE_FALSE(original.events().empty());

  for (const char* name : {"league.log", "league.log.gz"}) {
    REQUIRE(run_omnipitch({"convert", ours, folder.path(name)}).status == 0);
    REQUIRE(run_omnipitch({"convert", folder.path(name), folder.path("back.log")}).status == 0);
    LogReader back(folder.path("back.log"));
    REQUIRE(back.tick_count() == original.tick_count());

    const Frame& was = original.read(2000).frame;
    const Frame& is = back.read(2000).frame;
    CHECK(is.snapshot.scene.bodies[3].position == was.snapshot.scene.bodies[3].position);
    CHECK(is.snapshot.scene.bodies[32].velocity == was.snapshot.scene.bodies[12].velocity);
    CHECK_FALSE(is.snapshot.scene.bodies[6].present);
    CHECK(is.match.play == was.match.play);
    CHECK(is.match.blue.goals == was.match.blue.goals);
    CHECK(std::ranges::equal(back.events(), original.events(), [](const Event& a, const Event& b) {
      return a.type == b.type && a.team == b.team && a.time == b.time;
    }));
  }

  const std::string plain = read_file(folder.path("league.log"));
  CHECK(plain.starts_with(std::string("SSL_LOG_FILE\0\0\0\1", 16)));
  CHECK(plain.ends_with("INDEXED"));
  const std::string packed = read_file(folder.path("league.log.gz"));
  const Finished cut =
      run_omnipitch({"convert", folder.write("cut.gz", packed.substr(0, packed.size() / 2)),
                     folder.path("half.log")});
  CHECK_THAT(cut.err, mentions("cut short after"));
  CHECK(LogReader(folder.path("half.log")).tick_count() > 800);
}

}  // namespace omnipitch
