#include "omnipitch/bridge/vision/ball_tracker.h"
#include "omnipitch/bridge/vision/tracker.h"
#include "rehearsal.h"
#include "support/catch.h"
#include "support/scenarios.h"

namespace omnipitch::bridge {
namespace {

/// A tracker at 30 pictures a second.
struct BallWatch {
  /// Returns where the ball is seen, if it is.
  std::optional<Vec2> show(const std::vector<Detection>& found, int pictures = 1) {
    const BallTracker::Candidate* ball = nullptr;
    for (int i = 0; i < pictures; ++i) ball = tracker.update(found, time += 1.0 / 30, std::nullopt);
    return ball != nullptr && ball->detection ? std::optional(ball->detection->position)
                                              : std::nullopt;
  }

  BallTracker tracker;
  double time = 0.0;
};

SCENARIO("Of two orange things, the one that looks and moves like the ball is the ball") {
  BallWatch watch;
  const Detection cone{.position = {1.0, 0.0}, .mismatch = 0.8};

  WHEN("they differ in size") {
    const Detection ball{.position = {0.0, 0.0}, .mismatch = 0.3};
    CHECK(watch.show({cone, ball}, 10) == ball.position);
    THEN("the other does not stand in while the ball is hidden") {
      CHECK_FALSE(watch.show({cone}, 120));
      CHECK(watch.show({cone, ball}) == ball.position);
    }
    THEN("nor when the other has been hidden too") {
      CHECK_FALSE(watch.show({}, 30));
      CHECK_FALSE(watch.show({cone}, 30));
    }
    THEN("a ball that is carried elsewhere is found again") {
      const Detection moved{.position = {-1.0, 0.7}, .mismatch = 0.3};
      CHECK(watch.show({cone, moved}, 2) == moved.position);
    }
    THEN("a flicker does not take its place") {
      CHECK_FALSE(watch.show({cone, {.position = {-1.0, 0.7}}}));
      CHECK(watch.show({cone, ball}) == ball.position);
    }
  }

  WHEN("the other looks a little better, until the ball rolls right past it") {
    Detection ball{.position = {0.0, 0.06}, .mismatch = 1.0};
    CHECK(watch.show({cone, ball}, 10) == cone.position);
    for (int picture = 1; picture < 40; ++picture) {
      ball.position.x += 0.04;
      const auto seen = watch.show({cone, ball});
      if (picture > 2) CHECK(seen == ball.position);
    }
  }
}

SCENARIO("Under the camera, a second orange thing neither hides the ball nor draws it away") {
  Rehearsal rehearsal(
      scenario_from("duration = 3\n[ball]\nposition = [-1, 0]\nvelocity = [1.2, 0]"),
      bridge_from("camera = { kind = 'emulated' }\nball = {}\n"
                  "rehearsal = { mishap = [{ kind = 'decoy', position = [-0.5, 0.08] }] }"));
  while (rehearsal.time() < 2) {
    rehearsal.step();
    REQUIRE(rehearsal.tracked("ball").present);
    if (rehearsal.time() > 0.2)
      REQUIRE(distance(rehearsal.tracked("ball").position, rehearsal.truth("ball").position) <
              0.02);
  }
}

SCENARIO("Agents get a guess for a hidden ball, which the referee does not") {
  Rehearsal rehearsal(
      scenario_from("duration = 5\n[ball]\nposition = [0.5, 0]\n[[robot]]\nposition = [-1, "
                    "0]\nplanner = 'remote'"),
      bridge_from(
          "camera = { kind = 'emulated' }\nball = {}\n"
          "rehearsal = { mishap = [{ kind = 'foot', position = [0.5, 0], from = 0.5 }] }\n"
          "[[robot]]\nname = 'r0'\nheight = 0.15\ntop = { front = 'green', back = 'blue' }"));
  rehearsal.run_until(1.5);
  CHECK_FALSE(rehearsal.tracked("ball").present);
  CHECK(distance(rehearsal.simulation().observe(0).ball().value().position, {0.5, 0.0}) < 0.01);
  CHECK_THAT(rehearsal.simulation().observe(0).scene.ball_unseen_for, WithinAbs(1.0, 0.1));
  rehearsal.run_until(2.2);
  CHECK_FALSE(rehearsal.simulation().observe(0).ball());
}

SCENARIO("A ball that rolls out of sight to a robot's front stays there for the agents") {
  Rehearsal rehearsal(
      scenario_from("duration = 5\nball = { position = [1.35, 0], velocity = [-0.45, 0] }\n"
                    "[[robot]]\nposition = [1.1, 0]\nplanner = 'remote'"),
      bridge_from(
          "camera = { kind = 'emulated' }\ndepth = { enabled = false }\nball = {}\n"
          "[[robot]]\nname = 'r0'\nheight = 0.15\ntop = { front = 'green', back = 'blue' }"));
  rehearsal.run_until(4.0);
  const Observation seen = rehearsal.simulation().observe(0);
  CHECK(seen.scene.ball_unseen_for > 2 * hidden_ball_horizon);
  // The part of it that still shows seems to slow down, so the guess stops short in the shadow.
  const double shadow = 1.2 * (0.15 - 0.0215) / (2.7 - 0.15);  // m
  CHECK(distance(seen.ball().value().position, rehearsal.truth("ball").position) < shadow);
}

}  // namespace
}  // namespace omnipitch::bridge
