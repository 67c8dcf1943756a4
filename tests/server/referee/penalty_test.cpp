#include "scripted_match.h"

namespace omnipitch {
namespace {

RuleSet straight_to_shootout() {
  RuleSet rules;
  rules.half_time = 0.5;
  rules.tie_break = TieBreak::Shootout;
  return rules;
}

/// Lets the next penalty of a shoot-out be taken, and gives the team that took it.
Team take_penalty(ScriptedMatch& table, bool scores) {
  table.wait_for(Play::Penalty);
  const Team team = table.match().team;
  table.roll_ball({attack_sign(team) * 4.6, scores ? 0.3 : 1.0});
  return team;
}

}  // namespace

SCENARIO("A penalty is set up even if nobody moves") {
  ScriptedMatch table;
  table.concede_penalty("yellow1");

  CHECK(table.body("ball").position == Vec2{-1.5, 0.0});
  CHECK(table.body("yellow0").position == Vec2{4.5, 0.0});
  for (const std::string name : {"yellow1", "yellow2", "yellow3", "yellow4", "yellow5"}) {
    CHECK(table.body(name).position.x <= -1.5 - 1.0 - hull);
  }
}

SCENARIO("A penalty is a goal") {
  ScriptedMatch table;
  table.concede_penalty("yellow1");

  WHEN("the ball goes in, however high it flew") {
    table.kick("blue1", 4.0, {4.5, 0.3});
    table.set_ball_motion({4.0, 0.0}, 0.6);
    table.roll_ball({1.0, 0.3});
    table.set_ball_motion({4.0, 0.0});
    table.roll_ball({4.6, 0.3});
  }
  WHEN("the keeper turns it by less than a right angle, and it goes in") {
    table.set_ball_motion({4.0, 0.0});
    table.roll_ball({4.4, 0.0});
    table.set_ball_motion({0.1, 2.0});
    table.touch("yellow0");
    table.roll_ball({4.6, 0.3});
  }
  WHEN("the keeper leaves its line before the ball has moved") {
    table.put("yellow0", {4.5 - hull - 0.05 + a_hair, 0.0});
    table.tick();
    CHECK(table.calls().empty());
    table.put("yellow0", {4.5 - hull - 0.05 - a_hair, 0.0});
    table.tick();
  }
  WHEN("another defender comes up") {
    table.put("yellow2", {-2.5 - hull + 0.05 - a_hair, 2.5});
    table.tick();
    CHECK(table.calls().empty());
    table.put("yellow2", {-2.5 - hull + 0.05 + a_hair, 2.5});
    table.tick();
  }
  WHEN("the keeper runs into the taker") {
    table.roll_ball({0.0, 0.0});
    table.put("yellow0", {0.3, 0.0}, {-2.0, 0.0});
    table.tick();
    table.crash("blue1", "yellow0", 2.0);
  }
  CHECK(table.calls().back() == "goal blue");
  CHECK(table.match().blue.goals == 1);
  CHECK(table.match().next == Play::PrepareKickoff);
}

SCENARIO("A penalty is missed, and the defenders get a goal kick") {
  ScriptedMatch table;
  table.concede_penalty("yellow1");

  WHEN("ten seconds pass") {
    table.wait(10.0 - a_tick);
    CHECK(table.calls().empty());
    table.tick();
  }
  WHEN("the ball goes wide") { table.roll_ball({4.6, 1.0}); }
  WHEN("the ball goes back") {
    table.roll_ball({0.0, 0.0});
    table.roll_ball({-0.05 + a_hair, 0.0});
    CHECK(table.calls().empty());
    table.roll_ball({-0.05 - a_hair, 0.0});
  }
  WHEN("the keeper turns it by more than a right angle") {
    table.set_ball_motion({4.0, 0.0});
    table.roll_ball({4.3, 0.0});
    table.set_ball_motion({-0.1, 2.0});
    table.touch("yellow0");
    CHECK(table.last(EventType::PenaltyKickFailed).other == table.id("yellow0"));
  }
  WHEN("the taker kicks too hard") { table.kick("blue1", 7.0, {4.5, 0.0}); }
  WHEN("a second attacker comes up") {
    table.put("blue1", {-1.7, 0.0});
    table.put("blue2", {-2.0, 2.0});
    table.tick();
  }
  CHECK(table.calls().back() == "penalty_kick_failed blue");
  CHECK(table.match().next == Play::FreeKick);
  CHECK(table.match().next_team == Team::Yellow);
  CHECK(table.match().spot->x == 3.5);
}

SCENARIO("A penalty is completed past the end of a half") {
  RuleSet rules;
  rules.half_time = 11.0;  // the kick-off uses ten
  ScriptedMatch table(rules);
  table.concede_penalty("yellow1");
  table.wait(5.0);
  CHECK(table.match().time_left == 0.0);
  CHECK(table.match().stage == Stage::FirstHalf);

  table.roll_ball({4.6, 0.3});
  CHECK(table.match().blue.goals == 1);
  CHECK(table.match().stage == Stage::HalfTime);
}

SCENARIO("A shoot-out ends only after equal attempts") {
  ScriptedMatch table(straight_to_shootout());
  const Team first = table.match().team;  // the winner of the toss
  const Team second = opponent_of(first);

  WHEN("one team scores all five and the other none") {
    for (int round = 0; round < 5; ++round) {
      CHECK(take_penalty(table, true) == first);
      CHECK(table.match().stage == Stage::Shootout);
      CHECK(take_penalty(table, false) == second);
    }
    CHECK(table.match().stage == Stage::Finished);
    CHECK(table.match().of(first).shootout_goals == 5);
  }
  WHEN("they are level after five") {
    for (int attempt = 0; attempt < 10; ++attempt) take_penalty(table, attempt < 4);
    take_penalty(table, true);
    CHECK(table.match().stage == Stage::Shootout);
    take_penalty(table, true);
    take_penalty(table, false);
    take_penalty(table, true);

    CHECK(table.match().stage == Stage::Finished);
    CHECK(table.match().of(first).goals == 3);
    CHECK(table.match().of(second).goals == 4);
    CHECK(table.match().of(first).shootout_attempts == 7);
    CHECK(table.match().of(second).shootout_attempts == 7);
  }
  WHEN("nobody ever scores, it is left drawn after twenty each") {
    table.play_to_the_end();
    CHECK(table.match().blue.shootout_attempts == 20);
    CHECK(table.match().yellow.shootout_attempts == 20);
  }
}

}  // namespace omnipitch
