#include <algorithm>
#include <numeric>

#include "agents/soccer/drill.h"
#include "omnipitch/agents/soccer/skills/kick_evaluation.h"
#include "omnipitch/agents/soccer/standard/hungarian.h"
#include "omnipitch/agents/soccer/state/ballistics.h"
#include "omnipitch/core/dynamics/ball.h"
#include "omnipitch/core/math/random.h"
#include "support/catch.h"

namespace omnipitch {
namespace {

using namespace soccer;

const std::string empty_field = "referee = false\nblue_robots = 2\nyellow_robots = 0\n";
const std::string one_bystander =
    "referee = false\nblue_robots = 2\nyellow_robots = 1\nyellow = 'idle'\n";
const std::string under_camera = "[sensing]\nmode = 'camera'\n";

/// By how much the ball's line misses `target`, in m.
double miss_of(const BodyState& ball, Vec2 target) {
  return std::abs(cross(unit(ball.velocity), target - ball.position));
}

TEST_CASE("A pass is kicked so as to arrive at the speed and time that were worked out") {
  const BallSpec carpet;
  const double range = GENERATE(0.5, 2.0, 7.0);  // it arrives sliding, or rolling
  const double speed = kick_speed_for(carpet, range, 2.5);
  const Ball kicked = struck({.velocity = {speed, 0.0}}, carpet);

  const Ball arrived = advance(kicked, carpet, time_to_cover(carpet, speed, range));
  CHECK_THAT(arrived.position.x, WithinAbs(range, 1e-9));
  CHECK_THAT(arrived.velocity.x, WithinAbs(2.5, 1e-9));
  CHECK(time_to_cover(carpet, 0.5, 7.0) == unlimited);
}

TEST_CASE("A trip takes as long as its ramps and its cruise") {
  Robot robot;
  robot.mobility = {.speed = 3.0, .acceleration = 3.0, .braking = 6.0};
  // 1 s and 1.5 m to speed up, 0.5 s and 0.75 m to stop, and 3 m at top speed.
  CHECK_THAT(time_to_arrive(robot, {5.25, 0.0}), WithinAbs(2.5, 1e-9));
  CHECK_THAT(time_to_touch(robot, {0.0, 5.0}, 0.5), WithinAbs(2.0, 1e-9));

  robot.velocity = {-3.0, 0.0};  // it first skids 0.75 m the wrong way, in 0.5 s
  CHECK_THAT(time_to_arrive(robot, {4.5, 0.0}), WithinAbs(3.0, 1e-9));
}

TEST_CASE("No way of sharing out posts is cheaper than the assignment") {
  Random random(7);
  HungarianSolver assignment;
  for (std::size_t round = 0; round < 60; ++round) {
    const std::size_t size = round % 6 + 1;
    std::vector<double> costs(size * size);
    for (double& cost : costs) cost = std::floor(random.uniform(0.0, 10.0));  // with ties
    const auto total = [&](std::span<const std::size_t> rows) {
      double sum = 0.0;
      for (std::size_t column = 0; column < size; ++column)
        sum += costs[rows[column] * size + column];
      return sum;
    };

    std::vector<std::size_t> rows(size);
    std::iota(rows.begin(), rows.end(), 0);
    double least = total(rows);
    while (std::ranges::next_permutation(rows).found) least = std::min(least, total(rows));

    const std::span<const std::size_t> found = assignment.solve(costs, size);
    REQUIRE(std::ranges::is_permutation(found, rows));
    REQUIRE(total(found) == least);
  }
}

SCENARIO("A robot sees where the goal and the passing lanes are open") {
  GIVEN("a keeper that stands 0.2 m left of the middle of its goal line") {
    ShotWindow window;
    double flat = 0.0;
    double chipped = 0.0;
    Drill drill(one_bystander, [&](const Game& game, const Squad&) {
      window = find_shot_window(game, {2.5, 0.2}, /*alertness=*/0.0);
      flat = pass_margin(game, {4.5, 0.65}, {{4.5, -2.8}, KickStyle::Pass});
      chipped = pass_margin(game, {4.5, 0.65}, {{4.5, -2.8}, KickStyle::Chip});
    });
    drill.put("yellow0", {.position = {4.5, 0.2}});
    drill->step();

    THEN("the window runs from the right post to the tangent past the keeper") {
      const double occlusion = 2.0 * std::tan(std::asin((0.09 + 0.0215) / 2.0));
      CHECK_THAT(window.mouth.to.y, WithinAbs(0.2 - occlusion, 1e-9));
      CHECK_THAT(window.mouth.from.y, WithinAbs(-0.5 + 0.0215, 0.03));
    }
    THEN("a flat pass through it is cut out, and a chip is not") {
      CHECK(flat < 0.0);
      CHECK(chipped > 0.0);
    }
  }
}

SCENARIO("go_to goes round the ball, and stays out of the defence area") {
  Drill drill(empty_field, blue1_does([](Player& player) { go_to(player, {4.2, 0.0}); }));
  drill.put("blue1", {.position = {-1.0, 0.0}});
  drill.run(5.0);

  CHECK(drill.ball().position == Vec2{});
  const BodyState& robot = drill.body("blue1");
  CHECK_THAT(robot.position.x, WithinAbs(3.5 - 0.09 - 0.03, 0.03));
  CHECK_THAT(std::abs(robot.heading), WithinAbs(pi, 0.05));
}

SCENARIO("intercept catches a ball that comes, crosses, runs away or lies still") {
  const std::string sensing = GENERATE(std::string(), under_camera);
  const Vec2 velocity = GENERATE(Vec2{4.0, 0.0}, Vec2{1.0, 1.5}, Vec2{-1.2, 0.3}, Vec2{});
  CAPTURE(sensing, velocity);
  Drill drill(empty_field + sensing, blue1_does(intercept));
  drill.put("blue1", {.position = {2.0, -0.5}, .heading = 1.0});
  drill.put("ball", {.position = {0.0, -1.0}, .velocity = velocity});

  drill.run(4.5);
  CHECK(drill.holds_ball("blue1"));
  CHECK(length(drill.ball().velocity) < 0.05);
}

SCENARIO("intercept takes the ball off an opponent's front") {
  Drill drill(one_bystander, blue1_does(intercept));
  drill.put("yellow0", {.position = {-0.095, 0.0}});
  drill.put("blue1", {.position = {-1.0, 0.0}});
  CHECK(drill.runs_until([&] { return drill.holds_ball("blue1"); }, 4.0));
}

SCENARIO("A robot drives out from under a ball that has landed on it, and picks it up") {
  Drill drill(empty_field, blue1_does(intercept));
  drill.put("blue1", {.position = {0.01, 0.0}});
  drill->intervene(Placement{.id = drill.id("ball"), .height = 0.16});
  CHECK(drill.runs_until([&] { return drill.holds_ball("blue1"); }, 3.0));
}

SCENARIO("kick_at hits its target from any side of the ball, within the speed limit") {
  const Vec2 target{3.0, 1.0};
  const double side = GENERATE(0.0, 2.0, -2.8);
  Drill drill(empty_field, blue1_does([&](Player& player) { kick_at(player, {target}); }));
  drill.put("blue1", {.position = direction(side)});

  REQUIRE(drill.sees_kick_by("blue1", 3.0));
  CHECK(miss_of(drill.ball(), target) < 0.04);
  CHECK_THAT(length(drill.ball().velocity), WithinAbs(6.25, 0.25));
}

SCENARIO("kick_at shoots a slanting pass first time") {
  const Vec2 target{4.5, 0.0};
  Drill drill(empty_field, blue1_does([&](Player& player) { kick_at(player, {target}); }));
  drill.put("blue1", {.position = {1.0, 0.1}});
  drill.put("ball", {.position = {3.0, 2.0}, .velocity = {-3.2, -3.2}});

  bool held = false;
  const auto shot = [&] {
    held = held || drill.holds_ball("blue1");
    return drill.ball().velocity.x > 5.0;
  };
  REQUIRE(drill.runs_until(shot, 1.2));
  CHECK_FALSE(held);
  CHECK(miss_of(drill.ball(), target) < 0.06);
}

SCENARIO("A chip clears an opponent, and receive catches it") {
  const Vec2 meeting{3.0, 0.0};
  Drill drill("referee = false\nblue_robots = 3\nyellow_robots = 1\nyellow = 'idle'\n",
              [&](const Game& game, const Squad& squad) {
                if (game.ball().position.x < 0.3)
                  kick_at(*squad.outfield[0], {meeting, KickStyle::Chip});
                receive(*squad.outfield[1], meeting);
              });
  drill.put("blue1", {.position = {-0.5, 0.0}});
  drill.put("yellow0", {.position = {0.8, 0.0}});
  drill.put("blue2", {.position = {3.0, 0.6}});

  REQUIRE(drill.runs_until([&] { return drill.holds_ball("blue2"); }, 4.0));
  CHECK(drill->statistics()->of(Team::Blue).passes_completed == 1);
  CHECK(drill.body("yellow0").position == Vec2{0.8, 0.0});
}

SCENARIO("A robot without a kicker pushes the ball at its target") {
  const std::string model = GENERATE("ohio", "robocar");
  CAPTURE(model);
  Drill drill(empty_field + "blue_model = '" + model + "'\n",
              blue1_does([](Player& player) { kick_at(player, {{3.0, 0.0}}); }));
  drill.put("blue1", {.position = {0.3, 0.6}});

  REQUIRE(drill.runs_until([&] { return drill.ball().position.x > 0.5; }, 20.0));
  CHECK(std::abs(drill.ball().position.y) < 0.35);
}

SCENARIO("dribble_to takes the ball 3 m, and never 1 m without letting go") {
  const std::string sensing = GENERATE(std::string(), under_camera);
  const Vec2 target{2.5, 1.5};
  Drill drill(
      "blue_robots = 2\nyellow_robots = 0\n"
      "[match.times]\nkickoff = 0.5\n" +
          sensing,
      blue1_does([&](Player& player) {
        if (!player.game().set_piece()) dribble_to(player, target);
      }));
  REQUIRE(drill.reaches(Play::Running, 5.0));

  CHECK(drill.runs_until([&] { return distance(drill.ball().position, target) < 0.1; }, 8.0));
  CHECK(drill.offences(Team::Blue).empty());
}

SCENARIO("keep_goal saves a hard shot at either corner from 4 m, and clears the ball") {
  const double corner = GENERATE(-0.44, 0.44);
  Drill drill(empty_field, [](const Game&, const Squad& squad) { keep_goal(*squad.keeper); });
  drill.put("blue1", {.position = {0.0, 2.9}});
  drill.put("ball", {.position = {-0.5, 0.0}});
  drill.run(2.0);
  drill.put("ball", {.position = {-0.5, 0.0}, .velocity = unit({-4.0, corner}) * 6.5});

  const auto decided = [&] {
    return drill.ball().position.x > 0.0 || drill.ball().position.x < -4.5;
  };
  REQUIRE(drill.runs_until(decided, 6.0));
  CHECK(drill.ball().position.x > 0.0);
}

}  // namespace
}  // namespace omnipitch
