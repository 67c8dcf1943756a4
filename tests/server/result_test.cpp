#include "omnipitch/core/error.h"
#include "omnipitch/server/simulation/result_format.h"
#include "support/catch.h"

namespace omnipitch {

SCENARIO("A result reads the same here as in the process that receives its JSON") {
  RunResult result{.seed = 7, .finished = true, .simulated_seconds = 6.0, .hash = "00ff"};
  std::string expected;

  GIVEN("robots with and without tasks") {
    result.robots = {{.name = "r0", .has_task = true, .progress = {.arrived_at = 5.98}},
                     {.name = "r1", .has_task = true, .progress = {.collisions = 1}},
                     {.name = "r2"}};
    expected =
        "r0: arrived at 5.98 s, 0 collisions\n"
        "r1: did not arrive, 1 collision\n"
        "r2: 0 collisions\n";
  }
  GIVEN("a match") {
    result.score = {.blue = 2, .yellow = 1};
    result.statistics = {
        .blue = {.shots = 5, .passes = 4, .passes_completed = 3, .possession = 0.75},
        .yellow = {.possession = 0.25, .fouls = 6}};
    expected =
        "blue 2 : 1 yellow\n"
        "blue    5 shots, 3 of 4 passes, 75% possession, 0 fouls\n"
        "yellow  0 shots, 0 of 0 passes, 25% possession, 6 fouls\n";
  }

  expected += "finished after 6.00 s; seed 7, hash 00ff\n";
  CHECK(to_summary(result) == expected);
  CHECK(to_summary(parse_result(to_json(result))) == expected);
}

SCENARIO("A damaged result is bad input") {
  CHECK_THROWS_AS(parse_result("{\"robots\": ["), InputError);
  CHECK_THROWS_AS(parse_result("{\"seed\": 1}"), InputError);
}

}  // namespace omnipitch
