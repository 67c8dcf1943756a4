#include "omnipitch/agents/estimation/estimator.h"
#include "support/catch.h"
#include "support/scenarios.h"

namespace omnipitch {
namespace {

const std::string measured_camera = "sensing = { mode = 'camera', realism = 'measured' }\n";
const std::string onlooker = "[[robot]]\nname = 'me'\nposition = [-3, -2]\nplanner = 'remote'\n";

/// It faces away from the camera over the centre spot, so it hides a ball at its front.
const std::string holder = "[[robot]]\nname = 'holder'\nposition = [3, 0]\nplanner = 'remote'\n";

/// The test drives the last seat, and keeps an estimator in the first.
class Hiding {
 public:
  explicit Hiding(const std::string& text)
      : trial(scenario_from(measured_camera + text)), estimator(trial->briefing(0)) {
    look();
  }

  void pass(double seconds, const Command& command = {}) {
    for (long tick = std::lround(seconds * trial->world().tick_rate); tick > 0; --tick) {
      trial->commands(trial->scenario().seats.size() - 1).front() = command;
      estimator.remember(trial->commands(0));
      trial->step();
      look();
    }
  }

  /// The frame as every agent gets it, also over the network.
  [[nodiscard]] const Observation& frame() const { return seen_.value(); }
  [[nodiscard]] double frame_error() const { return error_of(frame()); }
  [[nodiscard]] double estimate_error() const { return error_of(estimator.now()); }

  Trial trial;
  Estimator estimator;

 private:
  void look() { estimator.update(seen_.emplace(trial->observe(0))); }
  [[nodiscard]] double error_of(const Observation& seen) const {
    return distance(seen.ball().value().position, trial.body("ball").position);
  }

  std::optional<Observation> seen_;
};

}  // namespace

TEST_CASE("A ball that rolls through a robot's shadow is carried on, and marked as unseen") {
  Hiding hiding(onlooker + holder +
                "heading = 3.14\n[ball]\nposition = [3.12, -0.6]\nvelocity = [0, 1]");
  const auto has_passed = [&] { return hiding.trial.body("ball").position.y > 0.15; };
  double longest_unseen = 0.0;
  hiding.pass(0.3);
  for (int tick = 0; tick < 180 && !has_passed(); ++tick) {
    hiding.pass(1.0 / 60);
    longest_unseen = std::max(longest_unseen, hiding.frame().scene.ball_unseen_for);
    CHECK(hiding.estimator.ball_unseen_for() == hiding.frame().scene.ball_unseen_for);
    CHECK(hiding.frame_error() < 0.04);
    CHECK(hiding.estimate_error() < 0.03);
  }
  REQUIRE(has_passed());
  CHECK(longest_unseen > 0.2);
  CHECK(hiding.estimator.ball_unseen_for() == 0.0);
}

TEST_CASE("A hidden ball stays at the front of the robot that dribbles it, until the kick") {
  const std::string watchers = GENERATE(std::string(), onlooker);
  Hiding hiding(watchers + holder + "[ball]\nposition = [3.3, 0]");
  hiding.pass(1.0, {.velocity = {0.3, 0.0}, .dribbler = 1.0});
  hiding.pass(3.0, {.velocity = {0.05, 0.3}, .omega = 0.15, .dribbler = 1.0});

  CHECK(hiding.estimator.ball_unseen_for() > 2.5);
  CHECK(hiding.frame_error() < 0.03);
  CHECK(hiding.estimate_error() < 0.02);

  hiding.pass(0.15, {.kick_speed = 3.0});
  CHECK(hiding.estimator.ball_unseen_for() == 0.0);
  CHECK(distance(hiding.estimator.now().ball().value().velocity,
                 hiding.trial.body("ball").velocity) < 0.3);
}

TEST_CASE("A guess that is in plain view moves to the nearest place that is not") {
  Hiding hiding(onlooker + holder + "[ball]\nposition = [3.1, 0.4]");
  hiding.pass(0.5);
  hiding.trial->intervene(
      Placement{.id = hiding.trial.id("ball"), .state = {.position = {3.095, 0.0}}});
  hiding.pass(0.2);

  CHECK(hiding.estimator.ball_unseen_for() > 0.1);
  CHECK(hiding.frame_error() < 0.01);
  CHECK(hiding.estimate_error() < 0.01);
}

TEST_CASE("A ball sensor finds a hidden ball that the frames have lost") {
  Hiding hiding(holder + "[ball]\nposition = [-2, 2]");
  hiding.pass(0.5);
  const BodyId ball = hiding.trial.id("ball");
  hiding.trial->intervene(Placement{.id = ball, .state = {.position = {3.093, 0.0}}});
  hiding.pass(0.2);
  CHECK(hiding.frame_error() > 1.0);
  CHECK(hiding.estimate_error() < 0.01);

  hiding.trial->intervene(Placement{.id = ball, .state = {.present = false}});
  hiding.pass(0.2);
  CHECK_FALSE(hiding.frame().ball());
  CHECK_FALSE(hiding.estimator.now().ball());
}

TEST_CASE("With the measured preset, a ball at a robot's front is seen in 57% of frames") {
  const std::string pitch = GENERATE("length = 9, width = 6", "length = 12, width = 9");
  Trial trial(scenario_from(measured_camera + "field = { " + pitch + " }\n" + holder + "[ball]"));
  const Vec2 corner = trial->world().pitch.corner();
  Random random(1);
  const int poses = 2000;
  int seen = 0;
  for (int pose = 0; pose < poses; ++pose) {
    const BodyState robot{
        .position = {random.uniform(-corner.x, corner.x), random.uniform(-corner.y, corner.y)},
        .heading = random.uniform(-pi, pi)};
    const Vec2 front = robot.position + direction(robot.heading) * 0.093;
    trial->intervene(Placement{.id = trial.id("holder"), .state = robot});
    trial->intervene(Placement{.id = trial.id("ball"), .state = {.position = front}});
    trial.run_on(2.0 / 60);
    seen += trial->observe(0).scene.ball_unseen_for == 0.0 ? 1 : 0;
  }
  CHECK_THAT(static_cast<double>(seen) / poses, WithinAbs(0.57, 0.05));
}

TEST_CASE("With parallax, a flying ball seems to lie where the camera's ray meets the floor") {
  Trial trial(scenario_from("sensing = { mode = 'camera', realism = 'perfect' }\n" + onlooker +
                            "[ball]\nposition = [3, 1]\nheight = 1.5"));
  const double lens = 6.0 - trial->world().ball_spec.radius;  // m above the centre of a lying ball
  CHECK(distance(trial->observe(0).ball().value().position, Vec2{3, 1} * (lens / (lens - 1.5))) <
        1e-9);
}

}  // namespace omnipitch
