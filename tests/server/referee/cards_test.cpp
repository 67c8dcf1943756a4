#include "scripted_match.h"

namespace omnipitch {
namespace {

RuleSet without_stalls() {
  RuleSet rules;
  rules.ignored = {EventType::NoProgressInGame};
  return rules;
}

void foul_times(ScriptedMatch& table, int count) {
  for (int foul = 0; foul < count; ++foul) {
    table.put_ball({});
    table.kick("blue1", 7.0, {1.0, 0.0});
  }
}

}  // namespace

SCENARIO("Every third foul costs a robot for two minutes of play") {
  ScriptedMatch table(without_stalls());
  table.start_running();
  foul_times(table, 2);
  CHECK(table.on_field(Team::Blue) == 6);

  foul_times(table, 1);
  CHECK(table.calls().back() == "multiple_fouls blue");
  CHECK(table.match().blue.yellow_cards == 1);
  CHECK(table.match().blue.allowed_robots == 5);
  CHECK(table.on_field(Team::Blue) == 5);
  CHECK(table.body("blue0").present);
  CHECK(table.match().play == Play::Running);

  THEN("it comes back when the time is served") {
    table.wait(120.0 - a_tick);
    CHECK(table.on_field(Team::Blue) == 5);
    table.tick();
    CHECK(table.on_field(Team::Blue) == 6);
    CHECK(table.match().blue.allowed_robots == 6);
  }
  THEN("a stop does not count") {
    table.concede_throw_in("blue1", 1.0);
    const double left = table.match().blue.card_times[0];
    table.wait_for(Play::FreeKick);
    CHECK(table.match().blue.card_times[0] == left);
  }
}

SCENARIO("A third card while two are active is red, and for good") {
  ScriptedMatch table(without_stalls());
  table.start_running();
  foul_times(table, 9);
  CHECK(table.calls().back() == "multiple_cards blue");
  CHECK(table.on_field(Team::Blue) == 3);

  table.wait(121.0);
  CHECK(table.on_field(Team::Blue) == 5);
  CHECK(table.match().blue.red_cards == 1);
}

SCENARIO("However many cards it gets, a team keeps its keeper") {
  ScriptedMatch table(without_stalls());
  table.start_running();
  for (int foul = 0; foul < 30; ++foul) table.crash("blue0", "yellow0", 2.0);
  CHECK(table.on_field(Team::Blue) == 1);
  CHECK(table.body("blue0").present);
}

SCENARIO("A robot that an operator took off is not put back") {
  ScriptedMatch table(without_stalls());
  table.start_running();
  table.remove("blue4");
  foul_times(table, 3);
  CHECK(table.on_field(Team::Blue) == 5);
  table.wait(121.0);
  CHECK(table.on_field(Team::Blue) == 5);
}

SCENARIO("A team has too many robots when a carded one is put back early") {
  ScriptedMatch table(without_stalls());
  table.start_running();
  foul_times(table, 3);
  table.wait(2.0);
  for (int number = 0; number < 6; ++number) {
    table.put("blue" + std::to_string(number), {-2.0, number * 0.3});
  }
  table.tick();
  table.calls();

  THEN("it cannot score") {
    table.roll_ball({4.6, 0.0});
    CHECK(table.calls() == Calls{"invalid_goal blue"});
  }
  THEN("play stops after ten seconds, for the robot to be taken off") {
    table.wait(10.0 - a_tick);
    CHECK(table.calls().empty());
    table.tick();
    CHECK(table.calls() == Calls{"too_many_robots blue"});
    table.wait_for(Play::Running);
    CHECK(table.on_field(Team::Blue) == 5);
  }
}

}  // namespace omnipitch
