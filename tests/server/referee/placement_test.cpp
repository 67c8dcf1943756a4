#include "scripted_match.h"

namespace omnipitch {
namespace {

constexpr Vec2 throw_in{1.0, 2.8};

RuleSet robots_place() {
  RuleSet rules;
  rules.placement = BallPlacer::Robots;
  return rules;
}

/// Blue is to bring the ball from the centre spot to `throw_in`, for its own free kick.
void call_blue_to_place(ScriptedMatch& game) {
  game.concede_throw_in("yellow1", throw_in.x);
  game.put("yellow1", {3.0, -2.0});
  game.put("yellow3", {2.0, -2.0});
  game.put("yellow5", {1.0, -2.0});
  game.put_ball({});
  game.wait_for(Play::BallPlacement);
}

}  // namespace

SCENARIO("A team places the ball within 0.15 m, at rest, and steps back") {
  ScriptedMatch game(robots_place());
  call_blue_to_place(game);
  CHECK(game.match().team == Team::Blue);
  CHECK(is_near(*game.match().spot, throw_in));
  const Vec2 close_enough = throw_in - Vec2{0.15 - a_hair, 0.0};

  WHEN("it does all that at once, its kick follows two seconds after the command") {
    game.roll_ball(close_enough);
    game.put("blue1", close_enough - Vec2{hull + 0.05 + a_hair, 0.0});
    CHECK_THAT(game.wait_for(Play::FreeKick), WithinAbs(2.0 - a_tick, a_tick / 2));
    CHECK(game.calls() == Calls{"placement_succeeded blue"});
    CHECK(game.match().spot == close_enough);
    CHECK(game.match().team == Team::Blue);
  }
  WHEN("something is amiss") {
    game.roll_ball(close_enough);
    SECTION("the ball is too far") { game.put_ball(throw_in - Vec2{0.15 + a_hair, 0.0}); }
    SECTION("it still rolls") { game.set_ball_motion({0.1, 0.0}); }
    SECTION("the robot is too near") {
      game.put("blue1", close_enough - Vec2{hull + 0.05 - a_hair, 0.0});
    }
    game.wait(30.0 - 2 * a_tick);
    CHECK(game.calls().empty());
    game.tick();
    CHECK(game.calls() == Calls{"placement_failed blue"});
    CHECK(game.match().blue.placement_failures == 1);
  }
}

SCENARIO("A failed placement passes the kick to the opponents") {
  ScriptedMatch game(robots_place());
  call_blue_to_place(game);
  for (const std::string name : {"blue1", "blue3", "blue5"}) game.remove(name);
  game.wait_for(Play::Stop);
  game.wait_for(Play::BallPlacement);
  CHECK(game.match().team == Team::Yellow);

  WHEN("they place it, they take it") {
    game.roll_ball(throw_in);
    game.wait_for(Play::FreeKick);
    CHECK(game.match().team == Team::Yellow);
  }
  WHEN("they fail too, the referee places it and the first award stands") {
    game.wait_for(Play::FreeKick);
    CHECK(game.calls() == Calls{"placement_failed blue", "placement_failed yellow"});
    CHECK(game.match().team == Team::Blue);
    CHECK(is_near(game.body("ball").position, throw_in));
  }
}

SCENARIO("A team that fails too often places no more, and loses its throw-ins") {
  RuleSet rules = robots_place();
  rules.max_placement_failures = 1;
  ScriptedMatch game(rules);
  call_blue_to_place(game);
  game.wait_for(Play::Stop);
  CHECK_FALSE(game.match().blue.can_place_ball);
  game.wait_for(Play::BallPlacement);
  game.roll_ball(throw_in);

  call_blue_to_place(game);
  CHECK(game.match().team == Team::Yellow);
  CHECK(game.match().next_team == Team::Yellow);
}

SCENARIO("Robots are not asked to place a ball that is near enough, or out of their reach") {
  ScriptedMatch game(robots_place());
  game.concede_throw_in("yellow1", throw_in.x);
  const auto after_the_stop = [&](Vec2 ball) {
    game.put_ball(ball);
    game.wait(4.5);
    return game.match().play;
  };

  WHEN("it rests just within 1 m of the spot") {
    const Vec2 ball = throw_in - Vec2{1.0 - a_hair, 0.0};
    CHECK(after_the_stop(ball) == Play::FreeKick);
    CHECK(game.body("ball").position == ball);
  }
  WHEN("it rests just beyond") {
    CHECK(after_the_stop(throw_in - Vec2{1.0 + a_hair, 0.0}) == Play::BallPlacement);
  }
  WHEN("it lies in a goal or in a corner") {
    CHECK(after_the_stop(GENERATE(Vec2{4.6, 0.0}, Vec2{-4.75, 3.25})) == Play::FreeKick);
    CHECK(is_near(game.body("ball").position, throw_in));
  }
}

SCENARIO("Opponents have two seconds to get 0.5 m from the ball's way") {
  ScriptedMatch game(robots_place());
  call_blue_to_place(game);
  const double deadline = *game.match().deadline;
  const auto stand_at = [&](double gap) {
    game.put("yellow2", throw_in / 2 - left_of(unit(throw_in)) * (gap + hull));
  };

  WHEN("one stays just clear") {
    stand_at(0.49 + a_hair);  // 0.01 m is allowed for error
    game.wait(10.0);
    CHECK(game.calls().empty());
  }
  WHEN("one stays too near") {
    stand_at(0.49 - a_hair);
    game.wait(2.0);
    CHECK(game.calls().empty());
    game.tick();
    CHECK(game.calls() == Calls{"bot_interfered_placement yellow"});
    CHECK(game.match().deadline == deadline + 10.0);

    THEN("doing it again gives the placers more time, but is no second foul") {
      game.tick();
      stand_at(0.0);
      game.wait(3.0);
      CHECK(game.calls() == Calls{"bot_interfered_placement yellow"});
      CHECK_THAT(*game.match().deadline, WithinAbs(deadline + 20.0, 1e-9));
      CHECK(game.match().yellow.fouls == 1);
    }
  }
}

}  // namespace omnipitch
