#include "scripted_match.h"

namespace omnipitch {

SCENARIO("Robots have two seconds to slow to 1.5 m/s in a stop") {
  ScriptedMatch table;
  table.concede_throw_in("blue1", 1.0);

  WHEN("one drives at the limit") {
    table.put("blue2", {-2.0, -2.0}, {1.5, 0.0});
    table.wait_for(Play::FreeKick);
    CHECK(table.calls().empty());
  }
  WHEN("one drives faster, for 0.3 s after that") {
    table.put("blue2", {-2.0, -2.0}, {1.5 + a_hair, 0.0});
    table.wait(2.3 - a_tick);
    CHECK(table.calls().empty());
    table.wait_for(Play::FreeKick);
    CHECK(table.calls() == Calls{"bot_too_fast_in_stop blue"});
    CHECK_THAT(table.last(EventType::BotTooFastInStop).value, WithinAbs(1.5 + a_hair, 1e-9));
  }
}

SCENARIO("Attackers keep 0.2 m from the defence area until a free kick is in play") {
  // The area's line ends at 3.495, and 0.015 m is allowed for error.
  const double nearest = 3.495 - 0.185 - hull;
  ScriptedMatch table;
  table.concede_throw_in("yellow1", 1.0);

  WHEN("one stands just clear") {
    table.put("blue2", {nearest - a_hair, 0.0});
    table.wait_for(Play::Running);
    CHECK(table.calls().empty());
  }
  WHEN("one stands too near for two seconds") {
    table.put("blue2", {nearest + a_hair, 0.0});
    table.wait(2.0 - a_tick);
    CHECK(table.calls().empty());
    table.tick();
    CHECK(table.calls() == Calls{"attacker_too_close_to_defense_area blue"});
    CHECK(table.match().next_team == Team::Yellow);

    THEN("a second call halts play, and the robot is moved away") {
      CHECK_THAT(table.wait_for(Play::Halt), WithinAbs(2.0, a_tick));
      table.wait_for(Play::FreeKick);
      CHECK(table.match().team == Team::Yellow);
      CHECK(table.match().blue.fouls == 2);
      CHECK(table.body("blue2").position.x < 3.5 - 0.2 - hull);
    }
  }
}

SCENARIO("Defenders keep 0.5 m from a free kick") {
  ScriptedMatch table;
  table.concede_throw_in("yellow1", 1.0);
  table.wait_for(Play::FreeKick);
  table.wait(6.0);
  const double nearest = 2.8 - 0.48 - hull;  // 0.02 m is allowed for error

  WHEN("one stands just clear, the kick lapses 10 s after it was given") {
    table.put("yellow2", {1.0, nearest - a_hair});
    CHECK_THAT(table.wait_for(Play::Running), WithinAbs(4.0, a_tick / 2));
    CHECK(table.calls().empty());
  }
  WHEN("one steps too near, the taker has its 10 s again") {
    table.put("yellow2", {1.0, nearest + a_hair});
    table.tick();
    CHECK(table.calls() == Calls{"defender_too_close_to_kick_point yellow"});
    table.put("yellow2", {1.0, 0.0});
    CHECK_THAT(table.wait_for(Play::Running), WithinAbs(10.0, a_tick / 2));
  }
}

SCENARIO("An interrupted restart resumes for the same team") {
  ScriptedMatch table;
  const Play kick = GENERATE(Play::Kickoff, Play::FreeKick);
  if (kick == Play::FreeKick) table.concede_throw_in("yellow1", 1.0);
  table.wait_for(kick);
  const MatchState given = table.match();

  WHEN("a defender plays the ball") {
    table.touch(given.team == Team::Blue ? "yellow2" : "blue2");
    table.roll_ball({-1.0, 0.0});
  }
  WHEN("an operator takes the ball off the field") {
    table.put_ball({0.0, -3.2});
    table.tick();
  }
  CHECK(table.match().play == Play::Stop);
  table.wait_for(kick);
  CHECK(table.match().team == given.team);
  CHECK(is_near(table.body("ball").position, *given.spot));
}

SCENARIO("A kick-off that is due survives later fouls") {
  ScriptedMatch table;
  table.start_running();
  table.touch("blue1");
  table.roll_ball({4.6, 0.0});
  table.put("yellow1", {-3.6, 0.0});

  table.wait_for(Play::Kickoff);
  CHECK(table.calls() == Calls{"goal blue", "attacker_too_close_to_defense_area yellow"});
  CHECK(table.match().team == Team::Yellow);
}

SCENARIO("A kick-off waits for both teams, but not for ever") {
  ScriptedMatch table;
  const std::string taker = std::string(name_of(table.match().team)) + "1";
  const std::string mate = std::string(name_of(table.match().team)) + "2";
  const double forwards = attack_sign(table.match().team);

  WHEN("only the taker is in the centre circle") {
    table.put(taker, {forwards * 0.3, 0.0});
    table.put(mate, {forwards * -hull, 2.0});
    CHECK_THAT(table.wait_for(Play::Kickoff), WithinAbs(1.0, a_tick));
  }
  WHEN("a second robot is") {
    table.put(taker, {forwards * -0.2, 0.0});
    table.put(mate, {forwards * -0.5, 0.0});
    CHECK_THAT(table.wait_for(Play::Kickoff), WithinAbs(10.0, a_tick));
    CHECK(length(table.body(mate).position) >= 0.5 + hull);
    CHECK(table.body(taker).position == Vec2{forwards * -0.2, 0.0});
  }
  WHEN("a robot stays in the wrong half") {
    table.put(mate, {forwards * 2.0, 2.0});
    CHECK_THAT(table.wait_for(Play::Kickoff), WithinAbs(10.0, a_tick));
    CHECK(forwards * table.body(mate).position.x <= -hull);
  }
  CHECK(table.match().time_left == 300.0);
}

SCENARIO("The referee never puts the ball inside a robot") {
  ScriptedMatch table;
  table.put("blue3", {-1.0, 2.8});
  table.concede_throw_in("yellow1", -1.0);
  table.wait(1.0);
  CHECK(is_near(table.body("ball").position, {-1.0, 2.8}));
  CHECK(distance(table.body("blue3").position, {-1.0, 2.8}) > hull + 0.0215);
}

}  // namespace omnipitch
