#include "omnipitch/core/model/mirror.h"

#include "support/catch.h"

namespace omnipitch {
namespace {

/// What a team that knows only one direction of play was told.
struct Told {
  Team team = Team::None;
  Team own_colour = Team::None;
  BodyState robot;
  MatchState match;
  std::size_t bodies_ahead = 0;
};

/// Drives its first robot towards +x and the second forwards, and marks the goal that it attacks.
class OneWayTeam final : public Agent {
 public:
  explicit OneWayTeam(Told& told) : told_(told) {}

  void decide(const Observation& seen, std::span<Command> commands) override {
    told_.own_colour = seen.world.bodies[seen.own[0].id].team;
    told_.robot = seen.body(seen.own[0].id);
    told_.match = seen.match;
    seen.neighbours.for_each_near({2.0, 0.0}, 0.1, [&](BodyId) { ++told_.bodies_ahead; });
    commands[0] = {.velocity = {1.0, 0.5}, .omega = 2.0};
    commands[1] = {.mode = CommandMode::Local, .velocity = {1.0, 0.5}};
    seen.canvas->layer("plan").circle({4.5, 1.0}, 0.1, {});
  }

 private:
  Told& told_;
};

}  // namespace

SCENARIO("An agent that always attacks +x can play yellow") {
  const World world{.bodies = {{.name = "yellow0", .team = Team::Yellow},
                               {.name = "yellow1", .team = Team::Yellow, .number = 1}}};
  const Scene scene{.bodies = {{.position = {4.0, 1.0}, .velocity = {-1.0, 0.0}, .heading = pi},
                               {.position = {-2.0, 0.0}}}};
  const Neighbours neighbours(world, scene);
  const std::vector<OwnBody> own{{.id = 0}, {.id = 1}};
  const MatchState match{.play = Play::FreeKick,
                         .team = Team::Yellow,
                         .spot = Vec2{-3.0, 2.0},
                         .yellow = {.goals = 2}};

  Told told;
  const auto agent = make_attacking_plus_x(
      [&](const Briefing& briefing) {
        told.team = briefing.team;
        return std::make_unique<OneWayTeam>(told);
      },
      {.world = world, .team = Team::Yellow, .own = own});
  Canvas canvas;
  std::vector<Command> commands(2);
  agent->decide({world, 0, 0.0, scene, neighbours, own, match, &canvas}, commands);

  THEN("it sees itself as blue, with its own goal at -x") {
    CHECK(told.team == Team::Blue);
    CHECK(told.own_colour == Team::Blue);
    CHECK(told.robot.position == Vec2{-4.0, -1.0});
    CHECK(told.robot.velocity == Vec2{1.0, 0.0});
    CHECK(told.robot.heading == 0.0);
    CHECK(told.bodies_ahead == 1);
    CHECK(told.match.team == Team::Blue);
    CHECK(told.match.spot == Vec2{3.0, -2.0});
    CHECK(told.match.blue.goals == 2);
  }
  THEN("what it gives in the field's frame is turned back, and nothing else") {
    CHECK(commands[0].velocity == Vec2{-1.0, -0.5});
    CHECK(commands[0].omega == 2.0);
    CHECK(commands[1].velocity == Vec2{1.0, 0.5});
    CHECK(canvas.layer("plan").shapes.at(0).points.at(0) == Vec2{-4.5, -1.0});
  }
}

}  // namespace omnipitch
