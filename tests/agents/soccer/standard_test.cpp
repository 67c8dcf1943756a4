#include <algorithm>

#include "agents/soccer/drill.h"
#include "omnipitch/agents/soccer/standard/action_options.h"
#include "support/catch.h"

namespace omnipitch {
namespace {

using soccer::ActionValues;
using soccer::BallAction;
using soccer::GamePlan;

const std::string still_opponents = "referee = false\nyellow = 'idle'\n";

/// Blue's robots that are in the opponents' half.
int count_attackers(Drill& drill) {
  int count = 0;
  for (const char* name : {"blue1", "blue2", "blue3", "blue4", "blue5"}) {
    if (drill.body(name).position.x > 0.0) ++count;
  }
  return count;
}

SCENARIO("The ladder holds: standard beats classic, and classic beats chaser") {
  const std::string physics = GENERATE("ideal", "measured");
  const auto [stronger, weaker] =
      GENERATE(std::pair("standard", "classic"), std::pair("classic", "chaser"));
  CAPTURE(physics, stronger);
  const std::string match = std::string("blue = '") + stronger + "'\nyellow = '" + weaker + "'\n";
  constexpr int clear_lead = 4;  // goals; one match can go either way, so it adds up a few
  int lead = 0;
  for (std::uint64_t seed = 0; seed < 4 && lead < clear_lead; ++seed) {
    Drill drill(match, {}, seed, physics);
    drill.run(3600.0);
    lead +=
        static_cast<int>(drill.match().blue.goals) - static_cast<int>(drill.match().yellow.goals);
  }
  CHECK(lead >= clear_lead);
}

SCENARIO("Scatter makes a narrow shot worth less, and a short pass softer") {
  const auto weigh = [](const std::string& physics) {
    std::pair<double, double> shot_and_speed;
    const auto coach = [&](const soccer::Game& game, const soccer::Squad&) {
      const soccer::ActionValueConfig config{.even_shot_window = 0.001, .pass_speed = 4.2};
      const ActionValues values(game, config, GamePlan::Normal);
      shot_and_speed = {values.of_shot({.angle = 0.0683}),
                        values.flat_pass({}, {1.0, 0.0}).arrival_speed};
    };
    Drill(still_opponents, coach, 0, physics)->step();
    return shot_and_speed;
  };
  // Half of all kicks with a scatter of 0.0506 rad lie within a window of 0.0683 rad.
  CHECK_THAT(weigh("measured").first, WithinAbs(0.5, 0.01));
  CHECK(weigh("ideal").first > 0.98);
  CHECK(weigh("measured").second < 4.0);
  CHECK(weigh("ideal").second == 4.2);
}

SCENARIO("A team-mate behind an opponent gets the ball in the space that it is running to") {
  const Vec2 space{2.4, 1.2};
  BallAction best;
  Drill drill(still_opponents + "blue_robots = 3\nyellow_robots = 2\n",
              [&](const soccer::Game& game, const soccer::Squad& squad) {
                const soccer::StandardConfig config;
                const ActionValues values(game, config.value, GamePlan::Normal);
                const BallAction none;
                soccer::ActionOptions options(*squad.outfield[0], values, config.selector, {},
                                              none);
                const soccer::Run run{squad.outfield[1]->id(), space};
                options.consider_passes();
                options.consider_passes_into_space({&run, 1});
                best = options.best();
              });
  drill.put("blue1", {.position = {-0.094, 0.0}});
  drill.put("blue2", {.position = {2.4, 0.0}, .velocity = {0.0, 1.0}});
  drill.put("yellow1", {.position = {2.0, 0.05}});
  drill->step();

  CHECK(best.is_into_space);
  CHECK(best.receiver == drill.id("blue2"));
  CHECK(best.kick.target.y > 0.5);
}

SCENARIO("A cut-back is shot first time") {
  const std::string physics = GENERATE("ideal", "measured");
  int shots = 0;
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    Drill drill(still_opponents + "blue_robots = 2\nyellow_robots = 0\n", {}, seed, physics);
    drill.put("blue1", {.position = {2.8, 0.0}, .heading = 0.7});
    drill.put("ball", {.position = {4.3, 1.6}, .velocity = unit({-1.4, -1.6}) * 5.0});
    int held_ticks = 0;
    const auto is_shot = [&] {
      held_ticks += drill.holds_ball("blue1") ? 1 : 0;
      return drill.ball().velocity.x > 5.0;
    };
    if (drill.runs_until(is_shot, 1.0) && held_ticks == 0) ++shots;
  }
  CHECK(shots >= 8);
}

SCENARIO("Before an open goal the team shoots, and does not pass to and fro") {
  Drill drill("yellow = 'idle'\n");
  drill.run(3600.0);
  REQUIRE(drill.match().blue.goals == 10);
  CHECK(drill->statistics()->of(Team::Blue).passes < 100);
}

TEST_CASE("The game plan follows the score and the clock") {
  const auto plan = [](Stage stage, double time_left, std::uint32_t ours, std::uint32_t theirs) {
    const MatchState match{.stage = stage,
                           .time_left = time_left,
                           .blue = {.goals = ours},
                           .yellow = {.goals = theirs}};
    return soccer::choose_game_plan(match, /*endgame=*/60.0);
  };
  CHECK(plan(Stage::SecondHalf, 50.0, 2, 1) == GamePlan::ProtectLead);
  CHECK(plan(Stage::SecondHalf, 50.0, 1, 2) == GamePlan::ChaseGame);
  CHECK(plan(Stage::SecondHalf, 110.0, 0, 2) == GamePlan::ChaseGame);
  CHECK(plan(Stage::SecondHalf, 110.0, 0, 1) == GamePlan::Normal);
  CHECK(plan(Stage::SecondHalf, 50.0, 1, 1) == GamePlan::Normal);
  CHECK(plan(Stage::SecondHalf, 50.0, 5, 1) == GamePlan::Normal);
  CHECK(plan(Stage::FirstHalf, 50.0, 0, 1) == GamePlan::Normal);
}

SCENARIO("Late in a match, either colour keeps one more robot back if it leads than if it trails") {
  const bool is_blue = GENERATE(true, false);
  const double side = is_blue ? 1.0 : -1.0;
  const std::string us = is_blue ? "blue" : "yellow";
  const auto count_defenders = [&](std::uint32_t ours, std::uint32_t theirs) {
    Drill drill(std::string("referee = false\n") + (is_blue ? "yellow" : "blue") + " = 'idle'\n");
    // A free kick that is never released keeps the team in its attacking shape.
    MatchState match{.stage = Stage::SecondHalf,
                     .time_left = 20.0,
                     .play = Play::Stop,
                     .ball_in_play = false,
                     .next = Play::FreeKick,
                     .next_team = is_blue ? Team::Blue : Team::Yellow,
                     .spot = Vec2{side, 2.8}};
    match.blue.goals = is_blue ? ours : theirs;
    match.yellow.goals = is_blue ? theirs : ours;
    drill->set_match(match);
    drill.put("ball", {.position = {side, 2.8}});
    drill.run(10.0);
    return std::ranges::count_if(std::string("12345"), [&](char number) {
      return drill.body(us + number).position.x * side < -2.5;
    });
  };
  CHECK(count_defenders(1, 0) == count_defenders(0, 1) + 1);
}

SCENARIO("At a corner the supporters wait on their marks, and are on the run as it is taken") {
  const std::uint64_t seed = GENERATE(range(0, 4));
  const bool rehearsed = GENERATE(true, false);
  CAPTURE(seed, rehearsed);
  Drill drill(still_opponents + (rehearsed ? "" : "blue_params.line_up_time = 0\n"), {}, seed);
  const Vec2 corner{4.3, 2.8};
  MatchState match{.stage = Stage::FirstHalf,
                   .play = Play::Stop,
                   .ball_in_play = false,
                   .next = Play::FreeKick,
                   .next_team = Team::Blue,
                   .spot = corner};
  drill->set_match(match);
  drill.put("ball", {.position = corner});
  drill.run(12.0);
  REQUIRE(count_attackers(drill) == 5);
  const std::vector<BodyState> lined_up = drill->snapshot().scene.bodies;

  match.play = Play::FreeKick;
  match.team = Team::Blue;
  match.since = drill.time();
  drill->set_match(match);
  REQUIRE(drill.runs_until([&] { return length(drill.ball().velocity) > 1.0; }, 4.0));
  int runners = 0;
  for (const char* name : {"blue1", "blue2", "blue3", "blue4", "blue5"}) {
    if (distance(drill.body(name).position, lined_up[drill.id(name)].position) > 0.5) ++runners;
  }
  CHECK((runners >= 3) == rehearsed);
}

SCENARIO("The keeper and a defender do not fight over a ball at the edge of their area") {
  const std::string strategy = GENERATE("standard", "chaser");
  const double x = GENERATE(-3.52, -3.49, -3.46, -3.43);
  CAPTURE(strategy, x);
  Drill drill(still_opponents + "blue_robots = 2\nyellow_robots = 0\nblue = '" + strategy + "'\n",
              {}, 0, "measured");
  drill.put("blue1", {.position = {-3.0, 0.4}, .heading = pi});
  drill.put("ball", {.position = {x, 0.4}});
  CHECK(drill.runs_until([&] { return distance(drill.ball().position, {x, 0.4}) > 1.0; }, 8.0));
}

}  // namespace
}  // namespace omnipitch
