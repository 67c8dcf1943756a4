#include "omnipitch/core/dynamics/ball.h"

#include "support/catch.h"

namespace omnipitch {

TEST_CASE("A kicked ball slides, rolls and rests where the two decelerations say") {
  const BallSpec spec;
  const double speed = GENERATE(0.3, 2.0, 6.5);
  const double rolling = spec.rolling_ratio * speed;
  const double slide = (square(speed) - square(rolling)) / (2 * spec.sliding_decel);
  const double roll = square(rolling) / (2 * spec.rolling_decel);

  const Ball rested = advance(struck({.velocity = {0.0, speed}}, spec), spec, 60.0);

  CHECK_THAT(rested.position.y, WithinRel(slide + roll, 1e-12));
  CHECK(rested.velocity == Vec2{});
}

TEST_CASE("The ball's path does not depend on how time is cut up") {
  const BallSpec spec;
  const Ball chipped{.velocity = {3.0, 1.0}, .motion = {.climb = 3.5}};

  Ball stepped = chipped;
  for (int step = 0; step < 300; ++step) stepped = advance(stepped, spec, 0.01);

  CHECK(distance(stepped.position, advance(chipped, spec, 3.0).position) < 1e-9);
}

TEST_CASE("Each hop of a chip keeps the stated shares of its speed") {
  const BallSpec spec;
  const double forward = 3.0;
  const double up = 4.0;
  const double first_flight = 2 * up / gravity;
  const double second_flight = first_flight * spec.bounce;
  const Ball chipped{.velocity = {forward, 0.0}, .motion = {.climb = up}};

  const Ball at_second_peak = advance(chipped, spec, first_flight + second_flight / 2);

  CHECK_THAT(at_second_peak.motion.height,
             WithinRel(square(up * spec.bounce) / (2 * gravity), 1e-9));
  CHECK_THAT(
      at_second_peak.position.x,
      WithinRel(forward * (first_flight + spec.first_bounce_carry * second_flight / 2), 1e-9));
}

TEST_CASE("A rolling ball slides again after a square rebound, but not after a graze") {
  const BallSpec spec;
  const Ball rolling{.velocity = {2.0, 0.0}, .motion = {.roll_speed = 2.0}};

  CHECK_THAT(deflected(rolling, {-1.2, 0.0}, spec).motion.roll_speed,
             WithinRel(1.2 * spec.rolling_ratio, 1e-12));
  CHECK_THAT(deflected(rolling, {2.0, 0.02}, spec).motion.roll_speed, WithinRel(2.0, 1e-3));
}

}  // namespace omnipitch
