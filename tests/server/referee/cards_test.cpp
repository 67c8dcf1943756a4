#include "scripted_match.h"

namespace omnipitch {
namespace {

RuleSet without_stalls() {
  RuleSet rules;
  rules.ignored = {EventType::NoProgressInGame};
  return rules;
}

void foul_times(ScriptedMatch& game, int count) {
  for (int foul = 0; foul < count; ++foul) {
    game.put_ball({});
    game.kick("blue1", 7.0, {1.0, 0.0});
  }
}

}  // namespace

SCENARIO("Every third foul costs a robot for two minutes of play") {
  ScriptedMatch game(without_stalls());
  game.start_running();
  foul_times(game, 2);
  CHECK(game.on_field(Team::Blue) == 6);

  foul_times(game, 1);
  CHECK(game.calls().back() == "multiple_fouls blue");
  CHECK(game.match().blue.yellow_cards == 1);
  CHECK(game.match().blue.allowed_robots == 5);
  CHECK(game.on_field(Team::Blue) == 5);
  CHECK(game.body("blue0").present);
  CHECK(game.match().play == Play::Running);

  THEN("it comes back when the time is served") {
    game.wait(120.0 - a_tick);
    CHECK(game.on_field(Team::Blue) == 5);
    game.tick();
    CHECK(game.on_field(Team::Blue) == 6);
    CHECK(game.match().blue.allowed_robots == 6);
  }
  THEN("a stop does not count") {
    game.concede_throw_in("blue1", 1.0);
    const double left = game.match().blue.card_times[0];
    game.wait_for(Play::FreeKick);
    CHECK(game.match().blue.card_times[0] == left);
  }
}

SCENARIO("A third card while two are active is red, and for good") {
  ScriptedMatch game(without_stalls());
  game.start_running();
  foul_times(game, 9);
  CHECK(game.calls().back() == "multiple_cards blue");
  CHECK(game.on_field(Team::Blue) == 3);

  game.wait(121.0);
  CHECK(game.on_field(Team::Blue) == 5);
  CHECK(game.match().blue.red_cards == 1);
}

SCENARIO("However many cards it gets, a team keeps its keeper") {
  ScriptedMatch game(without_stalls());
  game.start_running();
  for (int foul = 0; foul < 30; ++foul) game.crash("blue0", "yellow0", 2.0);
  CHECK(game.on_field(Team::Blue) == 1);
  CHECK(game.body("blue0").present);
}

SCENARIO("A robot that an operator took off is not put back") {
  ScriptedMatch game(without_stalls());
  game.start_running();
  game.remove("blue4");
  foul_times(game, 3);
  CHECK(game.on_field(Team::Blue) == 5);
  game.wait(121.0);
  CHECK(game.on_field(Team::Blue) == 5);
}

SCENARIO("A team has too many robots when a carded one is put back early") {
  ScriptedMatch game(without_stalls());
  game.start_running();
  foul_times(game, 3);
  game.wait(2.0);
  for (int number = 0; number < 6; ++number) {
    game.put("blue" + std::to_string(number), {-2.0, number * 0.3});
  }
  game.tick();
  game.calls();

  THEN("it cannot score") {
    game.roll_ball({4.6, 0.0});
    CHECK(game.calls() == Calls{"invalid_goal blue"});
  }
  THEN("play stops after ten seconds, for the robot to be taken off") {
    game.wait(10.0 - a_tick);
    CHECK(game.calls().empty());
    game.tick();
    CHECK(game.calls() == Calls{"too_many_robots blue"});
    game.wait_for(Play::Running);
    CHECK(game.on_field(Team::Blue) == 5);
  }
}

}  // namespace omnipitch
