// Division B: the lines are at x = 4.5 and y = 3, and the goals are 1 m wide.

#include "scripted_match.h"

namespace omnipitch {

SCENARIO("The ball is out once all of it has passed a touch line") {
  ScriptedMatch game;
  game.start_running();
  game.put_ball({1.0, 2.0});
  game.touch("blue1");

  game.roll_ball({1.0, 3.0 + past_line - a_hair});
  CHECK(game.calls().empty());

  game.roll_ball({1.0, 3.0 + past_line + a_hair});
  CHECK(game.calls() == Calls{"ball_left_field_touch_line blue"});
  CHECK(game.match().play == Play::Stop);

  THEN("the referee puts it 0.2 m inside, for the opponents") {
    game.wait_for(Play::FreeKick);
    CHECK(game.match().team == Team::Yellow);
    CHECK(is_near(game.body("ball").position, {1.0, 2.8}));
  }
}

SCENARIO("A ball over the goal line gives a goal kick or a corner") {
  ScriptedMatch game;
  game.start_running();
  game.put_ball({3.0, -1.5});

  WHEN("an attacker touched it last") {
    game.touch("blue1");
    game.roll_ball({4.5 + past_line - a_hair, -1.5});
    CHECK(game.calls().empty());
    game.roll_ball({4.5 + past_line + a_hair, -1.5});
    CHECK(game.calls() == Calls{"ball_left_field_goal_line blue"});
    CHECK(game.match().next_team == Team::Yellow);
    CHECK(is_near(*game.match().spot, {3.5, -2.8}));
  }
  WHEN("it went off a defender") {
    game.touch("blue1");
    game.touch("yellow1");
    game.roll_ball({4.6, -1.5});
    CHECK(game.calls() == Calls{"ball_left_field_goal_line yellow"});
    CHECK(game.match().next_team == Team::Blue);
    CHECK(is_near(*game.match().spot, {4.3, -2.8}));
  }
}

SCENARIO("A kick from one's own half over the far goal line is aimless, in Division B") {
  const auto kick_out_from = [](double x, ScriptedMatch& game) {
    game.start_running();
    game.put_ball({x, 1.0});
    game.kick("blue1", 5.0, {7.0, 1.0});
    game.roll_ball({7.0, 1.0});
    return game.calls();
  };
  ScriptedMatch behind_halfway;
  CHECK(kick_out_from(-a_hair, behind_halfway) == Calls{"aimless_kick blue"});
  CHECK(is_near(*behind_halfway.match().spot, {-a_hair, 1.0}));

  ScriptedMatch past_halfway;
  CHECK(kick_out_from(a_hair, past_halfway) == Calls{"ball_left_field_goal_line blue"});

  ScriptedMatch division_a(bundled_rules("ssl-a"));
  CHECK(kick_out_from(-1.0, division_a) == Calls{"ball_left_field_goal_line blue"});
}

SCENARIO("A ball that would fly over the 0.1 m wall is a foul as well") {
  // At 3 m/s it takes 0.09 s from the line to the wall, and drops 4.9 * 0.09^2 = 0.04 m.
  const bool clears = GENERATE(false, true);
  ScriptedMatch game;
  game.start_running();
  game.touch("yellow1");
  game.set_ball_motion({0.0, 3.0}, 0.14 + (clears ? a_hair : -a_hair));
  game.roll_ball({0.0, 3.03});

  CHECK(game.match().yellow.fouls == (clears ? 1 : 0));
  CHECK(game.calls().front() ==
        (clears ? "boundary_crossing yellow" : "ball_left_field_touch_line yellow"));
  CHECK(game.match().next_team == Team::Blue);
}

SCENARIO("A goal needs the whole ball over the line between the posts") {
  ScriptedMatch game;
  game.start_running();

  WHEN("it passes just inside a post") {
    game.put_ball({3.0, 0.5 - a_hair});
    game.touch("blue1");
    game.roll_ball({4.5 + past_line - a_hair, 0.5 - a_hair});
    CHECK(game.calls().empty());
    game.roll_ball({4.5 + past_line + a_hair, 0.5 - a_hair});
    CHECK(game.calls() == Calls{"goal blue"});
    CHECK(game.match().blue.goals == 1);

    THEN("the team that conceded kicks off") {
      game.wait_for(Play::Kickoff);
      CHECK(game.match().team == Team::Yellow);
      CHECK(game.body("ball").position == Vec2{});
    }
  }
  WHEN("it passes just outside") {
    game.put_ball({3.0, 0.5 + a_hair});
    game.touch("blue1");
    game.roll_ball({4.6, 0.5 + a_hair});
    CHECK(game.calls() == Calls{"ball_left_field_goal_line blue"});
  }
  WHEN("it passes over the goal") {
    game.put_ball({3.0, 0.0});
    game.touch("blue1");
    game.set_ball_motion({}, 0.16 + a_hair);
    game.roll_ball({4.6, 0.0});
    CHECK(game.calls() == Calls{"ball_left_field_goal_line blue"});
  }
  WHEN("a team puts it in its own goal") {
    game.touch("blue1");
    game.roll_ball({-4.6, 0.0});
    CHECK(game.calls() == Calls{"goal yellow"});
    CHECK(game.last(EventType::Goal).robot == game.id("blue1"));
  }
  WHEN("an operator drops it in the goal") {
    game.touch("blue1");
    game.put_ball({4.6, 0.0});
    game.tick();
    CHECK(game.calls() == Calls{"ball_left_field_goal_line none"});
    CHECK(game.match().next == Play::Running);
  }
}

SCENARIO("A ball that flew above 0.15 m since the scorers' last touch does not score") {
  ScriptedMatch game;
  game.start_running();
  game.touch("blue1");
  const auto fly_at = [&](double height) {
    game.set_ball_motion({}, height);
    game.roll_ball({2.0, 0.0});
    game.set_ball_motion({}, 0.0);
  };
  const auto outcome = [&] {
    game.roll_ball({4.6, 0.1});
    return game.calls();
  };

  WHEN("it stayed just below") {
    fly_at(0.15 - a_hair);
    CHECK(outcome() == Calls{"goal blue"});
  }
  WHEN("it rose just above") {
    fly_at(0.15 + a_hair);
    CHECK(outcome() == Calls{"invalid_goal blue"});
    CHECK(game.match().blue.goals == 0);
    CHECK(game.match().next_team == Team::Yellow);
    CHECK(is_near(*game.match().spot, {3.5, 2.8}));
  }
  WHEN("a team-mate touched it after the chip") {
    fly_at(0.5);
    game.touch("blue2");
    CHECK(outcome() == Calls{"goal blue"});
  }
  WHEN("only the keeper did, it is a corner") {
    fly_at(0.5);
    game.touch("yellow0");
    CHECK(outcome() == Calls{"invalid_goal blue"});
    CHECK(game.match().next_team == Team::Blue);
  }
}

SCENARIO("A foul by the scorers spoils a goal for two seconds") {
  const bool in_time = GENERATE(false, true);
  ScriptedMatch game;
  game.start_running();
  game.kick("blue1", 7.0, {4.5, 0.0});
  game.calls();
  game.wait(2.0 - (in_time ? a_tick : 2 * a_tick));
  game.roll_ball({4.6, 0.0});
  CHECK(game.calls() == Calls{in_time ? "goal blue" : "invalid_goal blue"});
}

SCENARIO("Nothing scores while play is stopped") {
  RuleSet rules;
  rules.placement = BallPlacer::Robots;
  ScriptedMatch game(rules);
  const Play play = GENERATE(Play::PrepareKickoff, Play::Stop, Play::BallPlacement);
  if (play != Play::PrepareKickoff) game.concede_throw_in("blue1", 1.0);
  if (play == Play::BallPlacement) game.put_ball({-1.0, -1.0});
  game.wait_for(play);

  game.roll_ball({4.0, 0.0});
  game.touch("blue1");
  game.roll_ball({4.6, 0.0});
  CHECK(game.calls().empty());

  game.wait(100.0);
  CHECK(game.match().blue.goals == 0);
}

}  // namespace omnipitch
