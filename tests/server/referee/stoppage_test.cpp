#include "scripted_match.h"

namespace omnipitch {

SCENARIO("Robots have two seconds to slow to 1.5 m/s in a stop") {
  ScriptedMatch game;
  game.concede_throw_in("blue1", 1.0);

  WHEN("one drives at the limit") {
    game.put("blue2", {-2.0, -2.0}, {1.5, 0.0});
    game.wait_for(Play::FreeKick);
    CHECK(game.calls().empty());
  }
  WHEN("one drives faster, for 0.3 s after that") {
    game.put("blue2", {-2.0, -2.0}, {1.5 + a_hair, 0.0});
    game.wait(2.3 - a_tick);
    CHECK(game.calls().empty());
    game.wait_for(Play::FreeKick);
    CHECK(game.calls() == Calls{"bot_too_fast_in_stop blue"});
    CHECK_THAT(game.last(EventType::BotTooFastInStop).value, WithinAbs(1.5 + a_hair, 1e-9));
  }
}

SCENARIO("Attackers keep 0.2 m from the defence area until a free kick is in play") {
  // The area's line ends at 3.495, and 0.015 m is allowed for error.
  const double nearest = 3.495 - 0.185 - hull;
  ScriptedMatch game;
  game.concede_throw_in("yellow1", 1.0);

  WHEN("one stands just clear") {
    game.put("blue2", {nearest - a_hair, 0.0});
    game.wait_for(Play::Running);
    CHECK(game.calls().empty());
  }
  WHEN("one stands too near for two seconds") {
    game.put("blue2", {nearest + a_hair, 0.0});
    game.wait(2.0 - a_tick);
    CHECK(game.calls().empty());
    game.tick();
    CHECK(game.calls() == Calls{"attacker_too_close_to_defense_area blue"});
    CHECK(game.match().next_team == Team::Yellow);

    THEN("a second call halts play, and the robot is moved away") {
      CHECK_THAT(game.wait_for(Play::Halt), WithinAbs(2.0, a_tick));
      game.wait_for(Play::FreeKick);
      CHECK(game.match().team == Team::Yellow);
      CHECK(game.match().blue.fouls == 2);
      CHECK(game.body("blue2").position.x < 3.5 - 0.2 - hull);
    }
  }
}

SCENARIO("Defenders keep 0.5 m from a free kick") {
  ScriptedMatch game;
  game.concede_throw_in("yellow1", 1.0);
  game.wait_for(Play::FreeKick);
  game.wait(6.0);
  const double nearest = 2.8 - 0.48 - hull;  // 0.02 m is allowed for error

  WHEN("one stands just clear, the kick lapses 10 s after it was given") {
    game.put("yellow2", {1.0, nearest - a_hair});
    CHECK_THAT(game.wait_for(Play::Running), WithinAbs(4.0, a_tick / 2));
    CHECK(game.calls().empty());
  }
  WHEN("one steps too near, the taker has its 10 s again") {
    game.put("yellow2", {1.0, nearest + a_hair});
    game.tick();
    CHECK(game.calls() == Calls{"defender_too_close_to_kick_point yellow"});
    game.put("yellow2", {1.0, 0.0});
    CHECK_THAT(game.wait_for(Play::Running), WithinAbs(10.0, a_tick / 2));
  }
}

SCENARIO("An interrupted restart resumes for the same team") {
  ScriptedMatch game;
  const Play kick = GENERATE(Play::Kickoff, Play::FreeKick);
  if (kick == Play::FreeKick) game.concede_throw_in("yellow1", 1.0);
  game.wait_for(kick);
  const MatchState given = game.match();

  WHEN("a defender plays the ball") {
    game.touch(given.team == Team::Blue ? "yellow2" : "blue2");
    game.roll_ball({-1.0, 0.0});
  }
  WHEN("an operator takes the ball off the field") {
    game.put_ball({0.0, -3.2});
    game.tick();
  }
  CHECK(game.match().play == Play::Stop);
  game.wait_for(kick);
  CHECK(game.match().team == given.team);
  CHECK(is_near(game.body("ball").position, *given.spot));
}

SCENARIO("A kick-off that is due survives later fouls") {
  ScriptedMatch game;
  game.start_running();
  game.touch("blue1");
  game.roll_ball({4.6, 0.0});
  game.put("yellow1", {-3.6, 0.0});

  game.wait_for(Play::Kickoff);
  CHECK(game.calls() == Calls{"goal blue", "attacker_too_close_to_defense_area yellow"});
  CHECK(game.match().team == Team::Yellow);
}

SCENARIO("A kick-off waits for both teams, but not for ever") {
  ScriptedMatch game;
  const std::string taker = std::string(name_of(game.match().team)) + "1";
  const std::string mate = std::string(name_of(game.match().team)) + "2";
  const double forwards = attack_sign(game.match().team);

  WHEN("only the taker is in the centre circle") {
    game.put(taker, {forwards * 0.3, 0.0});
    game.put(mate, {forwards * -hull, 2.0});
    CHECK_THAT(game.wait_for(Play::Kickoff), WithinAbs(1.0, a_tick));
  }
  WHEN("a second robot is") {
    game.put(taker, {forwards * -0.2, 0.0});
    game.put(mate, {forwards * -0.5, 0.0});
    CHECK_THAT(game.wait_for(Play::Kickoff), WithinAbs(10.0, a_tick));
    CHECK(length(game.body(mate).position) >= 0.5 + hull);
    CHECK(game.body(taker).position == Vec2{forwards * -0.2, 0.0});
  }
  WHEN("a robot stays in the wrong half") {
    game.put(mate, {forwards * 2.0, 2.0});
    CHECK_THAT(game.wait_for(Play::Kickoff), WithinAbs(10.0, a_tick));
    CHECK(forwards * game.body(mate).position.x <= -hull);
  }
  CHECK(game.match().time_left == 300.0);
}

SCENARIO("The referee never puts the ball inside a robot") {
  ScriptedMatch game;
  game.put("blue3", {-1.0, 2.8});
  game.concede_throw_in("yellow1", -1.0);
  game.wait(1.0);
  CHECK(is_near(game.body("ball").position, {-1.0, 2.8}));
  CHECK(distance(game.body("blue3").position, {-1.0, 2.8}) > hull + 0.0215);
}

}  // namespace omnipitch
