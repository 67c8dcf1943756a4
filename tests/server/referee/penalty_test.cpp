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
Team take_penalty(ScriptedMatch& game, bool scores) {
  game.wait_for(Play::Penalty);
  const Team team = game.match().team;
  game.roll_ball({attack_sign(team) * 4.6, scores ? 0.3 : 1.0});
  return team;
}

}  // namespace

SCENARIO("A penalty is set up even if nobody moves") {
  ScriptedMatch game;
  game.concede_penalty("yellow1");

  CHECK(game.body("ball").position == Vec2{-1.5, 0.0});
  CHECK(game.body("yellow0").position == Vec2{4.5, 0.0});
  for (const std::string name : {"yellow1", "yellow2", "yellow3", "yellow4", "yellow5"}) {
    CHECK(game.body(name).position.x <= -1.5 - 1.0 - hull);
  }
}

SCENARIO("A penalty is a goal") {
  ScriptedMatch game;
  game.concede_penalty("yellow1");

  WHEN("the ball goes in, however high it flew") {
    game.kick("blue1", 4.0, {4.5, 0.3});
    game.set_ball_motion({4.0, 0.0}, 0.6);
    game.roll_ball({1.0, 0.3});
    game.set_ball_motion({4.0, 0.0});
    game.roll_ball({4.6, 0.3});
  }
  WHEN("the keeper turns it by less than a right angle, and it goes in") {
    game.set_ball_motion({4.0, 0.0});
    game.roll_ball({4.4, 0.0});
    game.set_ball_motion({0.1, 2.0});
    game.touch("yellow0");
    game.roll_ball({4.6, 0.3});
  }
  WHEN("the keeper leaves its line before the ball has moved") {
    game.put("yellow0", {4.5 - hull - 0.05 + a_hair, 0.0});
    game.tick();
    CHECK(game.calls().empty());
    game.put("yellow0", {4.5 - hull - 0.05 - a_hair, 0.0});
    game.tick();
  }
  WHEN("another defender comes up") {
    game.put("yellow2", {-2.5 - hull + 0.05 - a_hair, 2.5});
    game.tick();
    CHECK(game.calls().empty());
    game.put("yellow2", {-2.5 - hull + 0.05 + a_hair, 2.5});
    game.tick();
  }
  WHEN("the keeper runs into the taker") {
    game.roll_ball({0.0, 0.0});
    game.put("yellow0", {0.3, 0.0}, {-2.0, 0.0});
    game.tick();
    game.crash("blue1", "yellow0", 2.0);
  }
  CHECK(game.calls().back() == "goal blue");
  CHECK(game.match().blue.goals == 1);
  CHECK(game.match().next == Play::PrepareKickoff);
}

SCENARIO("A penalty is missed, and the defenders get a goal kick") {
  ScriptedMatch game;
  game.concede_penalty("yellow1");

  WHEN("ten seconds pass") {
    game.wait(10.0 - a_tick);
    CHECK(game.calls().empty());
    game.tick();
  }
  WHEN("the ball goes wide") { game.roll_ball({4.6, 1.0}); }
  WHEN("the ball goes back") {
    game.roll_ball({0.0, 0.0});
    game.roll_ball({-0.05 + a_hair, 0.0});
    CHECK(game.calls().empty());
    game.roll_ball({-0.05 - a_hair, 0.0});
  }
  WHEN("the keeper turns it by more than a right angle") {
    game.set_ball_motion({4.0, 0.0});
    game.roll_ball({4.3, 0.0});
    game.set_ball_motion({-0.1, 2.0});
    game.touch("yellow0");
    CHECK(game.last(EventType::PenaltyKickFailed).other == game.id("yellow0"));
  }
  WHEN("the taker kicks too hard") { game.kick("blue1", 7.0, {4.5, 0.0}); }
  WHEN("a second attacker comes up") {
    game.put("blue1", {-1.7, 0.0});
    game.put("blue2", {-2.0, 2.0});
    game.tick();
  }
  CHECK(game.calls().back() == "penalty_kick_failed blue");
  CHECK(game.match().next == Play::FreeKick);
  CHECK(game.match().next_team == Team::Yellow);
  CHECK(game.match().spot->x == 3.5);
}

SCENARIO("A penalty is completed past the end of a half") {
  RuleSet rules;
  rules.half_time = 11.0;  // the kick-off uses ten
  ScriptedMatch game(rules);
  game.concede_penalty("yellow1");
  game.wait(5.0);
  CHECK(game.match().time_left == 0.0);
  CHECK(game.match().stage == Stage::FirstHalf);

  game.roll_ball({4.6, 0.3});
  CHECK(game.match().blue.goals == 1);
  CHECK(game.match().stage == Stage::HalfTime);
}

SCENARIO("A shoot-out ends only after equal attempts") {
  ScriptedMatch game(straight_to_shootout());
  const Team first = game.match().team;  // the winner of the toss
  const Team second = opponent_of(first);

  WHEN("one team scores all five and the other none") {
    for (int round = 0; round < 5; ++round) {
      CHECK(take_penalty(game, true) == first);
      CHECK(game.match().stage == Stage::Shootout);
      CHECK(take_penalty(game, false) == second);
    }
    CHECK(game.match().stage == Stage::Finished);
    CHECK(game.match().of(first).shootout_goals == 5);
  }
  WHEN("they are level after five") {
    for (int attempt = 0; attempt < 10; ++attempt) take_penalty(game, attempt < 4);
    take_penalty(game, true);
    CHECK(game.match().stage == Stage::Shootout);
    take_penalty(game, true);
    take_penalty(game, false);
    take_penalty(game, true);

    CHECK(game.match().stage == Stage::Finished);
    CHECK(game.match().of(first).goals == 3);
    CHECK(game.match().of(second).goals == 4);
    CHECK(game.match().of(first).shootout_attempts == 7);
    CHECK(game.match().of(second).shootout_attempts == 7);
  }
  WHEN("nobody ever scores, it is left drawn after twenty each") {
    game.play_to_the_end();
    CHECK(game.match().blue.shootout_attempts == 20);
    CHECK(game.match().yellow.shootout_attempts == 20);
  }
}

}  // namespace omnipitch
