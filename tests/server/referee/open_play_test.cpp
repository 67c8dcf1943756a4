// Division B: the defence areas begin at x = 3.5 and reach to y = 1, with lines 0.01 m wide.

#include "scripted_match.h"

namespace omnipitch {
namespace {

constexpr double area_edge = 3.495;  // m

/// `call` if the threshold is passed, and no call otherwise.
Calls only_if(bool passed, const std::string& call) { return passed ? Calls{call} : Calls{}; }

double either_side(double threshold, bool above) { return threshold + (above ? a_hair : -a_hair); }

}  // namespace

SCENARIO("A kick above 6.5 m/s is a foul, and play goes on") {
  const bool over = GENERATE(false, true);
  ScriptedMatch game;
  game.start_running();
  game.kick("blue1", over ? 6.5 + a_hair : 6.5, {1.0, 0.0});

  CHECK(game.calls() == only_if(over, "bot_kicked_ball_too_fast blue"));
  CHECK(game.match().blue.fouls == (over ? 1 : 0));
  CHECK(game.match().play == Play::Running);
}

SCENARIO("Without a kick, the ball's speed counts in three dimensions") {
  ScriptedMatch game;
  game.start_running();
  game.set_ball_motion({6.0, 0.0}, 0.01, 2.6);
  game.touch("blue1");
  CHECK(game.calls() == Calls{"bot_kicked_ball_too_fast blue"});

  THEN("the robot that it hits is not to blame") {
    game.touch("yellow1");
    CHECK(game.calls().empty());
  }
}

SCENARIO("Opponents may meet at up to 1.5 m/s") {
  ScriptedMatch game;
  game.start_running();
  const auto crash = [&](double blue_speed, double yellow_speed, double closing_speed) {
    game.put("blue1", {0.0, 2.0}, {blue_speed, 0.0});
    game.put("yellow1", {0.2, 2.0}, {-yellow_speed, 0.0});
    game.tick();
    game.put("blue1", {0.0, 2.0});
    game.put("yellow1", {0.18, 2.0});
    game.crash("blue1", "yellow1", closing_speed);
    return game.calls();
  };

  WHEN("they close more slowly") { CHECK(crash(1.5, 0.0, 1.5 - a_hair).empty()); }
  WHEN("one came faster by more than 0.3 m/s") {
    CHECK(crash(0.6, 0.9 + a_hair, 1.5 + a_hair) == Calls{"bot_crash_unique yellow"});
    CHECK(game.last(EventType::BotCrashUnique).robot == game.id("yellow1"));
    CHECK(game.last(EventType::BotCrashUnique).other == game.id("blue1"));
    CHECK(game.match().blue.fouls == 0);
  }
  WHEN("their speeds were closer than that") {
    CHECK(crash(0.7, 1.0 - a_hair, 1.7) == Calls{"bot_crash_drawn none"});
    CHECK(game.match().blue.fouls == 1);
    CHECK(game.match().yellow.fouls == 1);
  }
  WHEN("team-mates collide") {
    game.crash("blue1", "blue2", 3.0);
    CHECK(game.calls().empty());
  }
}

SCENARIO("An attacker may not touch the ball with any part of itself in the defence area") {
  const bool inside = GENERATE(false, true);
  ScriptedMatch game;
  game.start_running();
  game.put("blue1", {either_side(area_edge - hull, inside), 0.0});
  game.touch("blue1");
  CHECK(game.calls() == only_if(inside, "attacker_touched_ball_in_defense_area blue"));
  CHECK(game.match().play == Play::Running);

  THEN("a lasting touch is called again only after two seconds") {
    for (int tick = 1; tick < 120; ++tick) game.touch("blue1");
    CHECK(game.calls().empty());
    game.touch("blue1");
    CHECK(game.calls() == only_if(inside, "attacker_touched_ball_in_defense_area blue"));
  }
}

SCENARIO("A defender that touches the ball wholly inside its area gives away a penalty") {
  const bool inside = GENERATE(false, true);
  ScriptedMatch game;
  game.start_running();
  game.touch("yellow0");
  CHECK(game.calls().empty());

  game.put("yellow1", {either_side(area_edge + hull, inside), 0.0});
  game.touch("yellow1");
  CHECK(game.calls() == only_if(inside, "defender_in_defense_area yellow"));
  CHECK(game.match().yellow.fouls == 0);
  if (inside) {
    CHECK(game.match().next == Play::PreparePenalty);
    CHECK(game.match().next_team == Team::Blue);
    CHECK(game.match().spot == Vec2{-1.5, 0.0});
  }
}

SCENARIO("A robot may take the ball 1 m in unbroken contact") {
  ScriptedMatch game;
  game.start_running();
  const auto carry_to = [&](double x) {
    game.put("blue1", {x - 0.1, 0.0});
    game.roll_ball({x, 0.0});
    game.touch("blue1");
    return game.calls();
  };
  carry_to(0.0);
  CHECK(carry_to(1.0 - a_hair).empty());

  WHEN("it goes on") {
    CHECK(carry_to(1.0 + a_hair) == Calls{"bot_dribbled_ball_too_far blue"});
    CHECK(game.match().next_team == Team::Yellow);
    CHECK(game.match().spot == Vec2{});
  }
  WHEN("it lets the ball go for a input") {
    game.put("blue1", {0.8, 0.0});
    game.tick();
    CHECK(carry_to(1.0).empty());
    CHECK(carry_to(1.9).empty());
  }
}

SCENARIO("A free kick's taker may not be the next to touch the ball") {
  ScriptedMatch game;
  game.concede_throw_in("yellow1", 1.0);
  game.wait_for(Play::FreeKick);
  game.touch("blue1");

  WHEN("the ball has moved less than 0.05 m") {
    game.roll_ball({1.0, 2.75 + a_hair});
    game.touch("blue1");
    CHECK(game.calls().empty());
    CHECK(game.match().play == Play::FreeKick);
  }
  WHEN("it has moved more") {
    game.roll_ball({1.0, 2.75 - a_hair});
    CHECK(game.match().play == Play::Running);
    game.roll_ball({1.0, 1.0});

    THEN("a second touch hands the kick over") {
      game.touch("blue1");
      CHECK(game.calls() == Calls{"attacker_double_touched_ball blue"});
      CHECK(game.match().next_team == Team::Yellow);
      CHECK(is_near(*game.match().spot, {1.0, 2.8}));
    }
    THEN("any other robot's touch frees the taker") {
      game.touch("blue2");
      game.touch("blue1");
      CHECK(game.calls().empty());
    }
  }
}

SCENARIO("A ball may stay in a defence area for 10 s, or 5 s in Division A") {
  const auto [name, limit, area_front] =
      GENERATE(std::tuple("ssl-b", 10.0, 3.5), std::tuple("ssl-a", 5.0, 4.2));
  ScriptedMatch game(bundled_rules(name));
  game.start_running();
  game.roll_ball({area_front + 0.1, 0.2});

  game.wait(limit - a_tick);
  CHECK(game.calls().empty());
  game.tick();
  CHECK(game.calls() == Calls{"keeper_held_ball yellow"});
  CHECK(game.match().next_team == Team::Blue);
  CHECK(is_near(*game.match().spot, {area_front - 1.0, 0.2}));
}

SCENARIO("Play is restarted when the ball stays within 0.1 m for 10 s") {
  const bool progress = GENERATE(false, true);
  ScriptedMatch game;
  game.start_running();
  game.roll_ball({0.0, either_side(0.1, progress)});
  game.wait(10.0 - 2 * a_tick);
  CHECK(game.calls().empty());

  game.tick();
  CHECK(game.calls() == only_if(!progress, "no_progress_in_game none"));
  if (!progress) {
    CHECK(game.match().next == Play::Running);
    CHECK_THAT(game.wait_for(Play::Running), WithinAbs(3.0, a_tick));
  }
}

SCENARIO("A rule set can switch a call off") {
  RuleSet rules;
  rules.ignored = {EventType::BotKickedBallTooFast};
  ScriptedMatch game(rules);
  game.start_running();
  game.kick("blue1", 7.5, {4.5, 0.0});
  game.roll_ball({4.6, 0.0});
  CHECK(game.calls() == Calls{"goal blue"});
}

}  // namespace omnipitch
