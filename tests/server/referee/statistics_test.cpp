#include "scripted_match.h"

namespace omnipitch {

SCENARIO("A kick counts as a shot or a pass as it leaves") {
  ScriptedMatch table;
  table.start_running();
  table.put_ball({2.0, 0.0});
  const TeamStatistics& blue = table.figures(Team::Blue);

  WHEN("it is aimed between the posts") {
    table.kick("blue1", 6.0, {4.5, 0.5 - a_hair});
    CHECK(std::tuple(blue.shots, blue.shots_on_target, blue.passes) == std::tuple(1, 1, 0));
  }
  WHEN("it is aimed within half a goal's width of a post") {
    table.kick("blue1", 6.0, {4.5, 1.0 - a_hair});
    CHECK(std::tuple(blue.shots, blue.shots_on_target, blue.passes) == std::tuple(1, 0, 0));
  }
  WHEN("it is no shot") {
    SECTION("aimed wider") { table.kick("blue1", 6.0, {4.5, 1.0 + a_hair}); }
    SECTION("too soft to arrive") { table.kick("blue1", 1.0, {4.5, 0.0}); }
    SECTION("aimed at a team-mate") {
      table.put("blue2", {3.0, 0.1});
      table.kick("blue1", 6.0, {4.5, 0.0});
    }
    CHECK(std::tuple(blue.shots, blue.passes) == std::tuple(0, 1));
  }
}

SCENARIO("A pass is completed if a team-mate is the next to touch it") {
  ScriptedMatch table;
  table.start_running();
  table.kick("blue1", 3.0, {0.0, 2.0});
  const TeamStatistics& blue = table.figures(Team::Blue);

  WHEN("one is") {
    table.touch("blue2");
    table.touch("blue3");
    CHECK(blue.passes_completed == 1);
  }
  WHEN("an opponent gets there first") {
    table.touch("yellow2");
    table.touch("blue2");
    CHECK(blue.passes_completed == 0);
  }
  WHEN("it goes out, and a team-mate fetches it") {
    table.roll_ball({0.0, 3.1});
    table.touch("blue2");
    CHECK(blue.passes_completed == 0);
  }
  WHEN("the kicker runs on to it and kicks again, only that kick counts") {
    table.kick("blue1", 3.0, {0.0, -2.0});
  }
  CHECK(blue.passes == 1);
}

SCENARIO("Possession is running time as the last team to touch the ball") {
  ScriptedMatch table;
  table.start_running();
  table.wait(1.0);
  table.touch("blue1");
  table.wait(3.0 - a_tick);
  table.kick("yellow1", 7.0, {0.0, 1.0});
  table.wait(1.0 - 2 * a_tick);
  table.roll_ball({0.0, 3.1});
  table.wait(2.0);

  CHECK_THAT(table.figures(Team::Blue).possession, WithinAbs(3.0, 1e-9));
  CHECK_THAT(table.figures(Team::Yellow).possession, WithinAbs(1.0, 1e-9));
  CHECK(table.figures(Team::Yellow).fouls == 1);
}

}  // namespace omnipitch
