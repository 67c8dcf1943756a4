// What the estimator makes of kicks, and of commands that take effect late.

#include "omnipitch/agents/estimation/estimator.h"
#include "support/catch.h"
#include "support/scenarios.h"

namespace omnipitch {
namespace {

/// The largest errors of an estimate of the ball, in m.
struct FlightErrors {
  double height = 0.0;
  double position = 0.0;
  double peak = 0.0;  // the true ball's greatest height
};

/// Watches a kick from (-3, -2), from 0.3 s after it until 0.9 s.
FlightErrors watch_kick(const std::string& sensing, const Command& kick, std::uint64_t seed) {
  Trial trial(
      scenario_from(
          "physics = 'measured'\nsensing = { mode = 'camera', " + sensing +
          " }\n"
          "ball.position = [-2.9, -2]\n[[robot]]\nposition = [-3, -2]\nplanner = 'remote'\n"),
      seed);
  Estimator estimator(trial->briefing(0));
  FlightErrors errors;
  for (int tick = -30; tick < 54; ++tick) {
    const Observation seen = trial->observe(0);
    const Scene& guess = estimator.update(seen).scene;
    const Scene& truth = trial->snapshot().scene;
    errors.peak = std::max(errors.peak, truth.ball_motion.height);
    if (tick >= 18) {
      errors.height =
          std::max(errors.height, std::abs(guess.ball_motion.height - truth.ball_motion.height));
      errors.position = std::max(errors.position, distance(guess.bodies[trial.id("ball")].position,
                                                           trial.body("ball").position));
    }
    trial->commands(0).front() = tick >= 0 ? kick : Command{};
    estimator.remember(trial->commands(0));
    trial->step();
  }
  return errors;
}

constexpr std::uint64_t kick_seeds = 20;

TEST_CASE("A chip's height is estimated from a camera, with or without parallax") {
  // Without parallax it can only assume the usual angle.
  const auto [sensing, angle] =
      GENERATE(table<std::string, double>({{"parallax = false", pi / 4},
                                           {"realism = 'measured'", pi / 4},
                                           {"realism = 'measured'", 0.65},
                                           {"realism = 'measured'", 0.9}}));
  CAPTURE(sensing, angle);
  std::uint64_t good = 0;
  for (std::uint64_t seed = 0; seed < kick_seeds; ++seed) {
    const FlightErrors errors = watch_kick(sensing, {.kick_speed = 4.5, .kick_angle = angle}, seed);
    REQUIRE_THAT(errors.peak, WithinAbs(square(4.5 * std::sin(angle)) / (2 * gravity), 0.01));
    UNSCOPED_INFO(errors.height << " m in height, " << errors.position << " m in position");
    if (errors.height < 0.08 && errors.position < 0.08) ++good;
  }
  CHECK(good >= kick_seeds * 4 / 5);
}

TEST_CASE("A flat kick is not taken for a chip") {
  const std::string sensing = GENERATE("parallax = false", "realism = 'measured'");
  const double speed = GENERATE(1.5, 2.5, 4.0, 6.0);
  CAPTURE(sensing, speed);
  std::uint64_t mistakes = 0;
  for (std::uint64_t seed = 0; seed < kick_seeds; ++seed) {
    if (watch_kick(sensing, {.kick_speed = speed}, seed).height > 0.0) ++mistakes;
  }
  CHECK(mistakes <= 1);
}

TEST_CASE("With late commands, the scene can be estimated for when the next one takes effect") {
  Trial trial(
      scenario_from("physics = 'measured'\ntick_rate = 200\n"
                    "ball = { position = [0, 2], velocity = [2, 0] }\n"
                    "[[robot]]\nname = 'me'\nposition = [-3, -2]\nplanner = 'remote'\n"));
  constexpr std::size_t delay_ticks = 4;  // 22 ms
  Estimator estimator(trial->briefing(0), Estimator::Horizon::NextCommand);
  std::vector<Scene> predicted;
  for (std::size_t tick = 0; tick < 100; ++tick) {
    const Observation seen = trial->observe(0);
    predicted.push_back(estimator.update(seen).scene);
    for (const char* name : {"me", "ball"}) {
      if (tick < delay_ticks) break;
      const BodyState& then = predicted[tick - delay_ticks].bodies[trial.id(name)];
      REQUIRE(distance(then.position, trial.body(name).position) < 1e-5);
      REQUIRE(distance(then.velocity, trial.body(name).velocity) < 1e-4);
    }
    trial->commands(0).front() = {.velocity = {tick % 14 < 7 ? 2.0 : -2.0, 1.0}};
    estimator.remember(trial->commands(0));
    trial->step();
  }
}

}  // namespace
}  // namespace omnipitch
