// With a game controller, which these tests play by hand.

#include "league/league_field.h"
#include "support/catch.h"

namespace omnipitch {
namespace {

enum ControllerCommand : std::uint8_t {
  Halt = 0,
  Stop = 1,
  NormalStart = 2,
  ForceStart = 3,
  KickoffYellow = 4,
  KickoffBlue = 5,
  PenaltyBlue = 7,
  PlacementBlue = 17,
};

class ScriptedController {
 public:
  explicit ScriptedController(LeagueField& field) : field_(field) {}

  /// Sends a new command, and lets that many ticks pass. `more` adds fields to the packet.
  void order(int command, int ticks, const Proto& more = {}) {
    command_ = command;
    ++count_;
    repeat(more);
    field_.step(ticks);
  }

  void repeat(const Proto& more = {}) {
    const auto team = [](int allowed) {
      return Proto{{1, "x"}, {2, 0}, {3, 0}, {5, 0}, {6, 0}, {7, 0}, {8, 0}, {13, allowed}};
    };
    const Proto packet{{1, 1},      {2, stage}, {3, 2 * time_left}, {4, command_},
                       {5, count_}, {6, 1},     {7, team(6)},       {8, team(blue_allowed)}};
    field_.link.send(field_.port("referee"), packet.bytes() + more.bytes());
    field_.control({});  // its reply shows that the datagram before it has been read
    field_.control({});
  }

  int stage = 1;
  int time_left = 100'000'000;  // microseconds
  int blue_allowed = 6;

 private:
  LeagueField& field_;
  int command_ = Halt;
  int count_ = 0;
};

Proto designated(Vec2 spot) { return {{9, Proto{{1, spot.x * 1000}, {2, spot.y * 1000}}}}; }

std::vector<Vec2> places_of(const LeagueField& field, const std::string& colour) {
  std::vector<Vec2> places;
  for (int number = 0; number < 16; ++number) {
    const BodyState& robot = field.body(colour + std::to_string(number));
    if (robot.present) places.push_back(robot.position);
  }
  return places;
}

Words autoref_flags(std::uint16_t autoref, std::uint16_t api) {
  return {"--ssl-autoref", "--ssl-port", "autoref=" + std::to_string(autoref), "--ssl-port",
          "controller-api=" + std::to_string(api)};
}

/// A text frame of a WebSocket's client.
std::string read_frame(const TcpStream& stream) {
  const auto byte = [&] { return static_cast<unsigned char>(stream.read(1)[0]); };
  REQUIRE(byte() == 0x81);
  std::size_t size = byte() ^ 0x80U;
  if (size == 126) {
    size = std::size_t{byte()} * 256;
    size += byte();
  }
  const std::string mask = stream.read(4);
  std::string text = stream.read(size);
  for (std::size_t i = 0; i < size; ++i) text[i] = static_cast<char>(text[i] ^ mask[i % 4]);
  return text;
}

}  // namespace

TEST_CASE("Built-in teams meet the controller's conditions for kick-offs, penalties and stops") {
  const std::string strategy = GENERATE("standard", "chaser");
  LeagueField field("blue = '" + strategy + "'\nyellow = '" + strategy + "'",
                    {"--ssl-external-referee"});
  ScriptedController controller(field);
  constexpr double radius = 0.09;

  for (const int kickoff : {KickoffBlue, KickoffYellow}) {
    controller.order(Stop, 300, designated({}).add({12, kickoff}));
    for (const char* colour : {"blue", "yellow"}) {
      for (const Vec2 place : places_of(field, colour)) CHECK(length(place) > 0.54);
    }
    controller.order(kickoff, 300);
    for (const Vec2 place : places_of(field, "blue")) CHECK(place.x < -radius);
    for (const Vec2 place : places_of(field, "yellow")) CHECK(place.x > radius);
    CHECK(field.body("ball").position == Vec2{});
  }
  controller.order(NormalStart, 240);
  CHECK(field.boss.latest.frame.match.play == Play::Running);

  controller.order(Halt, 120);
  controller.order(Stop, 300, designated({-1.5, 0}).add({12, PenaltyBlue}));
  field.control(ball_at({-1.5, 0}));
  controller.order(PenaltyBlue, 480, designated({-1.5, 0}));
  const auto is_up = [](Vec2 place) { return place.x >= -2.5; };
  CHECK(std::ranges::count_if(places_of(field, "blue"), is_up) == 1);
  CHECK(std::ranges::count_if(places_of(field, "yellow"), is_up) == 1);
  CHECK_THAT(field.body("yellow0").position.x, WithinAbs(4.5, radius));
}

TEST_CASE("A built-in team takes a robot off for the controller's card, and brings it back") {
  LeagueField field("blue = 'standard'\nyellow = 'idle'", {"--ssl-external-referee"});
  ScriptedController controller(field);
  controller.blue_allowed = 5;
  controller.order(ForceStart, 2);
  CHECK(places_of(field, "blue").size() == 5);
  CHECK(field.body("blue0").present);

  controller.blue_allowed = 11;
  controller.order(ForceStart, 2);
  CHECK(places_of(field, "blue").size() == 6);
}

TEST_CASE(
    "The automatic referee reports a ball out, a placement and a goal, in the league's frame") {
  const TcpListener port;
  LeagueField field("blue = 'idle'\nyellow = 'remote'", autoref_flags(port.port(), 0));
  ScriptedController controller(field);
  controller.order(ForceStart, 1, {{10, 1}});  // blue defends +x

  const Proto done{{1, Proto{{1, 1}}}};
  const TcpStream autoref(port);
  CHECK(autoref.ask(done).text(1) == "omnipitch");
  autoref.send(done);
  (void)field.server.await_line("connected to the game controller as its automatic");

  field.control(robot_at(league_yellow, 1, {1.105, 2.0}));
  field.control(ball_at({1, 1.7}, {0, 5}));  // it glances off the robot
  field.step(120);
  const Proto out = autoref.receive()[2];
  CHECK(out.number(40) == 6);
  CHECK(out[6].number(1) == league_yellow);
  CHECK_THAT(out[6][3].number(2), WithinAbs(3.03, 0.01));

  controller.order(PlacementBlue, 1, designated({2, 2.8}).add({12, 9}));
  field.control(ball_at({2.05, 2.8}));
  field.step(150);
  const Proto placed = autoref.receive()[2];
  CHECK(placed[5].number(1) == league_blue);
  CHECK_THAT(placed[5].number(3), WithinAbs(0.05, 1e-3));

  controller.order(ForceStart, 200);
  field.control(ball_at({-4, 0.35}, {-3, 0}));
  field.step(30);
  CHECK(autoref.receive()[2][8].number(1) == league_blue);  // so each was reported only once

  controller.order(Stop, 90, designated({}).add({12, KickoffYellow}));
  CHECK(field.body("ball").position == Vec2{});  // fetched from the goal
}

TEST_CASE("The operator starts the controller's match and takes it through its stages") {
  const TcpListener port;
  LeagueField field("blue = 'idle'\nyellow = 'idle'", autoref_flags(0, port.port()));
  ScriptedController controller(field);
  controller.stage = 0;
  controller.order(Halt, 1);

  const TcpStream api(port);
  std::string request;
  while (!request.ends_with("\r\n\r\n")) request += api.read(1);
  CHECK(request.starts_with("GET /api/control "));
  api.write("HTTP/1.1 101 Switching Protocols\r\n\r\n");
  (void)field.server.await_line("connected to the game controller as its operator");

  controller.repeat();
  CHECK_THAT(read_frame(api), mentions("DIV_B"));
  CHECK_THAT(read_frame(api), mentions("FRIENDLY"));
  const auto action_at = [&](int stage, int command) {
    controller.stage = stage;
    field.step(130);
    controller.time_left = 1'000'000;
    controller.order(command, 130, {{19, 3}});
    controller.time_left = 0;
    controller.repeat({{19, 3}});
    return read_frame(api);
  };
  CHECK_THAT(action_at(0, Halt), mentions("RESUME_FROM_HALT"));
  CHECK_THAT(action_at(1, ForceStart), mentions("NORMAL_HALF_TIME"));
  CHECK_THAT(action_at(2, Halt), mentions("NORMAL_SECOND_HALF_PRE"));
  CHECK_THAT(action_at(4, ForceStart), mentions("POST_GAME"));

  controller.stage = 13;
  controller.repeat();
  field.boss.send(message::Control{.request = 99, .action = message::Step{5}});
  CHECK_THAT(field.boss.await<message::End>().result, mentions("finished"));
}

}  // namespace omnipitch
