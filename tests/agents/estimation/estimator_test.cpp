#include "omnipitch/agents/estimation/estimator.h"

#include "support/catch.h"
#include "support/scenarios.h"

namespace omnipitch {
namespace {

constexpr double noise = 0.003;  // m
constexpr double delay = 0.05;   // s
const std::string camera = "sensing = { mode = 'camera', position_noise = 0.003, delay = 0.05 }\n";
const std::string watcher = "[[robot]]\nname = 'me'\nposition = [-3, -2]\nplanner = 'remote'\n";

/// A run in which the test holds the first seat, and keeps an estimator there.
class Watch {
 public:
  explicit Watch(const std::string& text)
      : trial(scenario_from(text)), estimator(trial->briefing(0)) {
    look();
  }

  /// Follows `command` for `seconds`.
  void pass(double seconds, const Command& command = {}) {
    for (long tick = std::lround(seconds * trial->world().tick_rate); tick > 0; --tick) {
      trial->commands(0).front() = command;
      estimator.remember(trial->commands(0));
      trial->step();
      look();
    }
  }

  [[nodiscard]] const BodyState& guess(const std::string& name) const {
    return estimator.now().body(trial.id(name));
  }
  [[nodiscard]] double position_error(const std::string& name) const {
    return distance(guess(name).position, trial.body(name).position);
  }
  [[nodiscard]] double velocity_error(const std::string& name) const {
    return distance(guess(name).velocity, trial.body(name).velocity);
  }

  Trial trial;
  Estimator estimator;

 private:
  void look() { estimator.update(seen_.emplace(trial->observe(0))); }

  std::optional<Observation> seen_;
};

}  // namespace

TEST_CASE("Exact sensing passes through untouched") {
  Trial trial(scenario_from(watcher));
  Estimator estimator(trial->briefing(0));
  const Observation seen = trial->observe(0);

  CHECK(&estimator.update(seen) == &seen);
  CHECK(estimator.uncertainty(0).position == 0.0);
}

TEST_CASE("A steady obstacle is placed where it is now, to within the stated uncertainty") {
  Watch watch(camera + watcher +
              "[[obstacle]]\nname = 'o'\nposition = [-4, 0]\nvelocity = [1, 0.2]");
  watch.pass(0.5);

  const int samples = 360;
  double squared_error = 0.0;
  double stated_variance = 0.0;
  for (int sample = 0; sample < samples; ++sample) {
    watch.pass(1.0 / 60);
    squared_error += square(watch.position_error("o")) / samples;
    stated_variance +=
        2 * square(watch.estimator.uncertainty(watch.trial.id("o")).position) / samples;
  }

  const double lag_of_a_frame = length({1.0, 0.2}) * delay;
  CHECK(std::sqrt(squared_error) < lag_of_a_frame / 5);
  CHECK(squared_error < 1.5 * stated_variance);
  CHECK(squared_error > stated_variance / 5);
}

TEST_CASE("The index finds a body at its present place, and not where the camera shows it") {
  Watch watch(camera + watcher + "[[obstacle]]\nname = 'o'\nposition = [-4, 0]\nvelocity = [4, 0]");
  watch.pass(1.0);

  std::vector<BodyId> found;
  watch.estimator.now().neighbours.for_each_near(watch.trial.body("o").position, 0.0,
                                                 [&](BodyId id) { found.push_back(id); });

  CHECK(found == std::vector{watch.trial.id("o")});
}

TEST_CASE("A robot knows of its own swerves before the camera shows them") {
  Watch watch(camera + watcher);
  watch.pass(1.0, {.velocity = {1.5, 0.5}, .omega = 2.0});

  watch.pass(delay, {.velocity = {-1.5, 0.5}, .omega = -2.0});

  const double braking = watch.trial->world().spec_of(0).limits.max_braking;
  CHECK(watch.velocity_error("me") < braking * delay / 5);
  CHECK(watch.position_error("me") < 3 * noise);
  CHECK_THAT(wrap_angle(watch.guess("me").heading - watch.trial.body("me").heading),
             WithinAbs(0.0, 0.05));
}

TEST_CASE("A kick is followed within a few frames, and so is the change from sliding to rolling") {
  Watch watch(camera + watcher + "[ball]\nposition = [-4, 1]");
  watch.pass(0.5);
  const BodyId ball = watch.trial.id("ball");

  watch.trial->intervene(Placement{.id = ball, .state = {.position = {-4, 1}, .velocity = {5, 0}}});
  watch.pass(delay + 4.0 / 60);
  CHECK(watch.velocity_error("ball") < 0.3);

  watch.pass(0.3);
  const BallSpec& spec = watch.trial->world().ball_spec;
  CHECK_THAT(watch.estimator.now().ball()->motion.roll_speed,
             WithinRel(spec.rolling_ratio * 5, 0.05));

  watch.pass(0.8);
  CHECK(watch.velocity_error("ball") < 0.15);
}

TEST_CASE("A body that is moved by hand starts afresh, and one that is taken away is gone") {
  Watch watch(camera + watcher + "[ball]\nposition = [0, 0]");
  const BodyId ball = watch.trial.id("ball");
  watch.pass(0.5);

  watch.trial->intervene(Placement{.id = ball, .state = {.position = {3, 2}}});
  for (int tick = 0; tick < 20; ++tick) {
    watch.pass(1.0 / 60);
    CHECK(length(watch.guess("ball").velocity) < 1.0);
  }
  CHECK(watch.position_error("ball") < 0.03);

  watch.trial->intervene(Placement{.id = ball, .state = {.present = false}});
  watch.pass(0.2);
  CHECK_FALSE(watch.estimator.now().ball());
}

TEST_CASE("A look-alike far from the ball is not taken for it at once") {
  Watch watch(camera + watcher + "[ball]\nposition = [-3.6, -1.85]\nvelocity = [1.2, 0]");
  const BodyId ball = watch.trial.id("ball");
  watch.pass(0.6);
  const auto look_after_a_tick = [&](const BodyState* shown) {
    watch.trial->step();
    const Observation truth = watch.trial->observe(0);
    Scene scene = truth.scene;
    if (shown != nullptr) scene.bodies[ball] = *shown;
    const Observation seen{.world = truth.world,
                           .tick = truth.tick,
                           .time = truth.time,
                           .scene = scene,
                           .neighbours = truth.neighbours,
                           .own = truth.own,
                           .match = truth.match,
                           .canvas = truth.canvas};
    return watch.estimator.update(seen).body(ball);
  };

  const BodyState look_alike{.position = {2, 2}};
  const int ticks = 2;
  BodyState guess;
  for (int tick = 0; tick < ticks; ++tick) guess = look_after_a_tick(&look_alike);
  CHECK(guess.present);
  CHECK(distance(guess.position, watch.trial.body("ball").position) < 0.05);
  CHECK_THAT(watch.estimator.ball_unseen_for(), WithinAbs(ticks / 60.0, 0.035));

  for (int tick = 0; tick < 3; ++tick) guess = look_after_a_tick(nullptr);
  CHECK(watch.estimator.ball_unseen_for() == 0.0);
  CHECK(distance(guess.velocity, watch.trial.body("ball").velocity) < 0.15);
}

TEST_CASE("Uncertainty grows while no frame comes") {
  Watch watch("sensing = { mode = 'camera', frame_loss = 1.0 }\n" + watcher);
  watch.pass(0.1);
  const double early = watch.estimator.uncertainty(0).position;

  watch.pass(0.3);

  CHECK(watch.estimator.uncertainty(0).position > 2 * early);
}

}  // namespace omnipitch
