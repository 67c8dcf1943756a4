// The skills under measured physics. Chance has a part in it, so each test takes many seeds.

#include "agents/soccer/drill.h"
#include "omnipitch/agents/soccer/state/ballistics.h"
#include "support/catch.h"

namespace omnipitch {
namespace {

constexpr std::uint64_t attempts = 30;
const std::string blue1_alone = "referee = false\nblue_robots = 2\nyellow_robots = 0\n";

/// The angle from the way to `target` to the ball's own, in rad.
double direction_error(const BodyState& ball, Vec2 target) {
  return angle_of(to_frame(ball.velocity, target - ball.position));
}

TEST_CASE("A pass allows for drag, and a chip for its later bounces") {
  const BallSpec carpet = Drill("", {}, 0, "measured")->world().ball_spec;
  const double range = GENERATE(2.0, 4.0, 7.0);

  const double speed = soccer::kick_speed_for(carpet, range, 2.5);
  const Ball arrived = advance(struck({.velocity = {speed, 0.0}}, carpet), carpet,
                               soccer::time_to_cover(carpet, speed, range));
  CHECK_THAT(arrived.position.x, WithinAbs(range, 1e-6));
  CHECK_THAT(arrived.velocity.x, WithinAbs(2.5, 0.01));

  const double lift = soccer::chip_speed_for(soccer::chip_flight_for(carpet, range)) / std::sqrt(2);
  Ball chip{.velocity = {lift, 0.0}, .motion = {.climb = lift}};
  while (chip.motion.height > 0.0 || chip.motion.climb > 0.0) chip = advance(chip, carpet, 0.001);
  CHECK_THAT(chip.position.x, WithinAbs(range, 0.04 * range));  // the lowest hops are a roll
}

SCENARIO("A first-time shot allows for the sideways speed that the ball keeps") {
  const Vec2 target{4.5, 0.0};
  double total_error = 0.0;
  for (std::uint64_t seed = 0; seed < attempts; ++seed) {
    Drill drill(blue1_alone, blue1_does([&](soccer::Player& player) { kick_at(player, {target}); }),
                seed, "measured");
    drill.put("blue1", {.position = {1.0, 0.1}});
    drill.put("ball", {.position = {3.0, 2.0}, .velocity = {-3.2, -3.2}});
    REQUIRE(drill.sees_kick_by("blue1", 0.9));  // too soon for a catch and a turn
    total_error += direction_error(drill.ball(), target);
  }
  // Facing the target would be 0.19 rad off. The mean's standard error is 0.009 rad.
  CHECK_THAT(total_error / attempts, WithinAbs(0.0, 0.04));
}

SCENARIO("A player turns right round with the ball, within its dribbler's grip, and kicks") {
  const Vec2 target{-4.0, 0.5};
  std::uint64_t clean_turns = 0;
  for (std::uint64_t seed = 0; seed < attempts; ++seed) {
    Drill drill(blue1_alone, blue1_does([&](soccer::Player& player) { kick_at(player, {target}); }),
                seed, "measured");
    drill.put("blue1", {.position = {-0.5, 0.0}});
    REQUIRE(drill.runs_until([&] { return drill.holds_ball("blue1"); }, 2.0));
    REQUIRE(drill.runs_until([&] { return !drill.holds_ball("blue1"); }, 3.0));
    const bool is_kicked = length(drill.ball().velocity) > 5.0;
    if (is_kicked && std::abs(direction_error(drill.ball(), target)) < 0.2) ++clean_turns;
  }
  CHECK(clean_turns >= attempts * 3 / 4);
}

SCENARIO("The ball is placed across the field with a weak dribbler") {
  const Vec2 spot{-2.0, 2.0};
  const std::uint64_t seed = GENERATE(range(0, 5));
  Drill drill(blue1_alone + "limits.dribble_distance = 100\n",
              blue1_does([&](soccer::Player& player) { place_ball(player, spot); }), seed,
              "measured");
  drill.put("ball", {.position = {2.0, -1.0}});
  drill.run(20.0);
  CHECK(distance(drill.ball().position, spot) < drill.match().limits.placement_tolerance);
}

SCENARIO("shield_ball keeps the ball from a tackler that takes it off a standing player") {
  const bool shields = GENERATE(true, false);
  const std::string physics = GENERATE("ideal", "measured");
  CAPTURE(shields, physics);
  std::uint64_t tackles = 0;
  for (std::uint64_t seed = 0; seed < attempts; ++seed) {
    Drill drill("referee = false\nblue_robots = 2\nyellow_robots = 2\nyellow = 'chaser'\n",
                blue1_does(shields ? soccer::shield_ball : soccer::intercept), seed, physics);
    drill.put("blue1", {.position = {-0.1, 0.0}});
    drill.put("yellow1", {.position = {0.8, 0.02 * static_cast<double>(seed)}, .heading = pi});
    if (drill.runs_until([&] { return drill.holds_ball("yellow1"); }, 1.5)) ++tackles;
  }
  CHECK((shields ? tackles <= attempts / 4 : tackles >= attempts * 3 / 4));
}

SCENARIO("A ball on a robot's rim, which a camera shows at its front, does not stop the game") {
  const std::uint64_t seed = GENERATE(range(0, 5));
  Drill drill(blue1_alone + "[sensing]\nmode = 'camera'\n", blue1_does(soccer::intercept), seed,
              "measured");
  // At the edge of its own area the robot cannot drive on, and so out from under the ball.
  drill.put("blue1", {.position = {-3.39, 0.0}, .heading = pi});
  drill->intervene(
      Placement{.id = drill.id("ball"), .state = {.position = {-3.485, 0.0}}, .height = 0.16});
  CHECK(drill.runs_until([&] { return drill->snapshot().scene.ball_motion.height == 0.0; }, 5.0));
}

}  // namespace
}  // namespace omnipitch
