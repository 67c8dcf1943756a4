#include "scripted_match.h"

namespace omnipitch {

SCENARIO("A kick counts as a shot or a pass as it leaves") {
  ScriptedMatch game;
  game.start_running();
  game.put_ball({2.0, 0.0});
  const TeamStatistics& blue = game.figures(Team::Blue);

  WHEN("it is aimed between the posts") {
    game.kick("blue1", 6.0, {4.5, 0.5 - a_hair});
    CHECK(std::tuple(blue.shots, blue.shots_on_target, blue.passes) == std::tuple(1, 1, 0));
  }
  WHEN("it is aimed within half a goal's width of a post") {
    game.kick("blue1", 6.0, {4.5, 1.0 - a_hair});
    CHECK(std::tuple(blue.shots, blue.shots_on_target, blue.passes) == std::tuple(1, 0, 0));
  }
  WHEN("it is no shot") {
    SECTION("aimed wider") { game.kick("blue1", 6.0, {4.5, 1.0 + a_hair}); }
    SECTION("too soft to arrive") { game.kick("blue1", 1.0, {4.5, 0.0}); }
    SECTION("aimed at a team-mate") {
      game.put("blue2", {3.0, 0.1});
      game.kick("blue1", 6.0, {4.5, 0.0});
    }
    CHECK(std::tuple(blue.shots, blue.passes) == std::tuple(0, 1));
  }
}

SCENARIO("A pass is completed if a team-mate is the next to touch it") {
  ScriptedMatch game;
  game.start_running();
  game.kick("blue1", 3.0, {0.0, 2.0});
  const TeamStatistics& blue = game.figures(Team::Blue);

  WHEN("one is") {
    game.touch("blue2");
    game.touch("blue3");
    CHECK(blue.passes_completed == 1);
  }
  WHEN("an opponent gets there first") {
    game.touch("yellow2");
    game.touch("blue2");
    CHECK(blue.passes_completed == 0);
  }
  WHEN("it goes out, and a team-mate fetches it") {
    game.roll_ball({0.0, 3.1});
    game.touch("blue2");
    CHECK(blue.passes_completed == 0);
  }
  WHEN("the kicker runs on to it and kicks again, only that kick counts") {
    game.kick("blue1", 3.0, {0.0, -2.0});
  }
  CHECK(blue.passes == 1);
}

SCENARIO("Possession is running time as the last team to touch the ball") {
  ScriptedMatch game;
  game.start_running();
  game.wait(1.0);
  game.touch("blue1");
  game.wait(3.0 - a_tick);
  game.kick("yellow1", 7.0, {0.0, 1.0});
  game.wait(1.0 - 2 * a_tick);
  game.roll_ball({0.0, 3.1});
  game.wait(2.0);

  CHECK_THAT(game.figures(Team::Blue).possession, WithinAbs(3.0, 1e-9));
  CHECK_THAT(game.figures(Team::Yellow).possession, WithinAbs(1.0, 1e-9));
  CHECK(game.figures(Team::Yellow).fouls == 1);
}

}  // namespace omnipitch
