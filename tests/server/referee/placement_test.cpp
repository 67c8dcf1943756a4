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
void call_blue_to_place(ScriptedMatch& table) {
  table.concede_throw_in("yellow1", throw_in.x);
  table.put("yellow1", {3.0, -2.0});
  table.put("yellow3", {2.0, -2.0});
  table.put("yellow5", {1.0, -2.0});
  table.put_ball({});
  table.wait_for(Play::BallPlacement);
}

}  // namespace

SCENARIO("A team places the ball within 0.15 m, at rest, and steps back") {
  ScriptedMatch table(robots_place());
  call_blue_to_place(table);
  CHECK(table.match().team == Team::Blue);
  CHECK(is_near(*table.match().spot, throw_in));
  const Vec2 close_enough = throw_in - Vec2{0.15 - a_hair, 0.0};

  WHEN("it does all that at once, its kick follows two seconds after the command") {
    table.roll_ball(close_enough);
    table.put("blue1", close_enough - Vec2{hull + 0.05 + a_hair, 0.0});
    CHECK_THAT(table.wait_for(Play::FreeKick), WithinAbs(2.0 - a_tick, a_tick / 2));
    CHECK(table.calls() == Calls{"placement_succeeded blue"});
    CHECK(table.match().spot == close_enough);
    CHECK(table.match().team == Team::Blue);
  }
  WHEN("something is amiss") {
    table.roll_ball(close_enough);
    SECTION("the ball is too far") { table.put_ball(throw_in - Vec2{0.15 + a_hair, 0.0}); }
    SECTION("it still rolls") { table.set_ball_motion({0.1, 0.0}); }
    SECTION("the robot is too near") {
      table.put("blue1", close_enough - Vec2{hull + 0.05 - a_hair, 0.0});
    }
    table.wait(30.0 - 2 * a_tick);
    CHECK(table.calls().empty());
    table.tick();
    CHECK(table.calls() == Calls{"placement_failed blue"});
    CHECK(table.match().blue.placement_failures == 1);
  }
}

SCENARIO("A failed placement passes the kick to the opponents") {
  ScriptedMatch table(robots_place());
  call_blue_to_place(table);
  for (const std::string name : {"blue1", "blue3", "blue5"}) table.remove(name);
  table.wait_for(Play::Stop);
  table.wait_for(Play::BallPlacement);
  CHECK(table.match().team == Team::Yellow);

  WHEN("they place it, they take it") {
    table.roll_ball(throw_in);
    table.wait_for(Play::FreeKick);
    CHECK(table.match().team == Team::Yellow);
  }
  WHEN("they fail too, the referee places it and the first award stands") {
    table.wait_for(Play::FreeKick);
    CHECK(table.calls() == Calls{"placement_failed blue", "placement_failed yellow"});
    CHECK(table.match().team == Team::Blue);
    CHECK(is_near(table.body("ball").position, throw_in));
  }
}

SCENARIO("A team that fails too often places no more, and loses its throw-ins") {
  RuleSet rules = robots_place();
  rules.max_placement_failures = 1;
  ScriptedMatch table(rules);
  call_blue_to_place(table);
  table.wait_for(Play::Stop);
  CHECK_FALSE(table.match().blue.can_place_ball);
  table.wait_for(Play::BallPlacement);
  table.roll_ball(throw_in);

  call_blue_to_place(table);
  CHECK(table.match().team == Team::Yellow);
  CHECK(table.match().next_team == Team::Yellow);
}

SCENARIO("Robots are not asked to place a ball that is near enough, or out of their reach") {
  ScriptedMatch table(robots_place());
  table.concede_throw_in("yellow1", throw_in.x);
  const auto after_the_stop = [&](Vec2 ball) {
    table.put_ball(ball);
    table.wait(4.5);
    return table.match().play;
  };

  WHEN("it rests just within 1 m of the spot") {
    const Vec2 ball = throw_in - Vec2{1.0 - a_hair, 0.0};
    CHECK(after_the_stop(ball) == Play::FreeKick);
    CHECK(table.body("ball").position == ball);
  }
  WHEN("it rests just beyond") {
    CHECK(after_the_stop(throw_in - Vec2{1.0 + a_hair, 0.0}) == Play::BallPlacement);
  }
  WHEN("it lies in a goal or in a corner") {
    CHECK(after_the_stop(GENERATE(Vec2{4.6, 0.0}, Vec2{-4.75, 3.25})) == Play::FreeKick);
    CHECK(is_near(table.body("ball").position, throw_in));
  }
}

SCENARIO("Opponents have two seconds to get 0.5 m from the ball's way") {
  ScriptedMatch table(robots_place());
  call_blue_to_place(table);
  const double deadline = *table.match().deadline;
  const auto stand_at = [&](double gap) {
    table.put("yellow2", throw_in / 2 - left_of(unit(throw_in)) * (gap + hull));
  };

  WHEN("one stays just clear") {
    stand_at(0.49 + a_hair);  // 0.01 m is allowed for error
    table.wait(10.0);
    CHECK(table.calls().empty());
  }
  WHEN("one stays too near") {
    stand_at(0.49 - a_hair);
    table.wait(2.0);
    CHECK(table.calls().empty());
    table.tick();
    CHECK(table.calls() == Calls{"bot_interfered_placement yellow"});
    CHECK(table.match().deadline == deadline + 10.0);

    THEN("doing it again gives the placers more time, but is no second foul") {
      table.tick();
      stand_at(0.0);
      table.wait(3.0);
      CHECK(table.calls() == Calls{"bot_interfered_placement yellow"});
      CHECK_THAT(*table.match().deadline, WithinAbs(deadline + 20.0, 1e-9));
      CHECK(table.match().yellow.fouls == 1);
    }
  }
}

}  // namespace omnipitch
