#include "omnipitch/agents/planners/fuzzy/hierarchy.h"
#include "omnipitch/agents/planners/fuzzy/navigation_memory.h"
#include "run_record.h"
#include "support/catch.h"

namespace omnipitch {

SCENARIO("A rule base gives the mean of its singletons, weighted by membership") {
  constexpr RuleBase rules{{{{1, 2, 3}, {4, 5, 6}, {7, 8, 20}}}};
  CHECK(rules.infer(-1.0, 1.0) == 3.0);
  CHECK(rules.infer(0.5, 0.5) == (5 + 6 + 8 + 20) / 4.0);
  CHECK(rules.infer(unlimited, -9.0) == 7.0);
}

SCENARIO("The hierarchy turns sonar ranges into wheel speeds") {
  THEN("it drives straight in the open") {
    const WheelShares wheels = infer_wheels({});
    CHECK(wheels.left == 1.0);
    CHECK(wheels.right == 1.0);
  }
  THEN("it turns away from a near side, whatever the goal asks, and harder if that side closes") {
    const WheelShares steady = infer_wheels({.left = {.range = -0.5}, .goal_turn = 1.0});
    const WheelShares closing =
        infer_wheels({.left = {.range = -0.5, .change = -1.0}, .goal_turn = 1.0});
    CHECK(steady.left > steady.right);
    CHECK(closing.right < steady.right);
  }
  THEN("it turns on the spot when the front is blocked") {
    const WheelShares wheels = infer_wheels({.front = -1.0, .escape_side = 1.0});
    CHECK(wheels.right == 1.0);
    CHECK(wheels.left == -1.0);
  }
}

SCENARIO("The memory knows a place by its position and its readings together") {
  NavigationMemory memory(0.3, 0.5);
  const SonarRanges wall_on_left{.left = 0.2, .front = 2.0, .right = 2.0};
  const SonarRanges wall_on_right{.left = 2.0, .front = 2.0, .right = 0.2};
  for (int step = 0; step < 50; ++step)
    REQUIRE_FALSE(memory.revisits({{step * 0.1, 0.0}, wall_on_left, step * 0.2}));

  CHECK(memory.revisits({{1.0, 0.05}, wall_on_left, 11.0}));
  CHECK_FALSE(memory.revisits({{1.0, 0.05}, wall_on_right, 11.0}));
  CHECK_FALSE(memory.revisits({{1.0, 0.5}, wall_on_left, 11.0}));
}

SCENARIO("The navigation points get fuzzy out of a U-shaped trap") {
  const RunRecord record = record_run(example("fuzzy-trap"));
  CHECK(record.succeeded());
  CHECK(record.drawn.contains("been here: following the wall"));
  CHECK(record_run(under_camera(example("fuzzy-trap"))).succeeded());

  THEN("without them it stays in the trap") {
    const RunRecord forgetful = record_run(example("fuzzy-trap", {{"memory", "off"}}));
    CHECK_FALSE(forgetful.progress.arrived_at);
    CHECK(forgetful.progress.collisions == 0);
  }
}

}  // namespace omnipitch
