#include "omnipitch/core/math/zone.h"

#include "omnipitch/core/math/random.h"
#include "support/catch.h"

namespace omnipitch {

TEST_CASE("A zone's gap is the distance to its edge, and negative inside") {
  const Zone box = Zone::rectangle({3, 2}, {1, -2});
  CHECK_THAT(box.gap_to(Vec2{6, 6}), WithinAbs(5.0, 1e-12));
  CHECK_THAT(box.gap_to(Vec2{1.25, 1}), WithinAbs(-0.25, 1e-12));
  CHECK(box.outward({1.25, 1}) == Vec2{-1, 0});

  const Zone capsule = Zone::capsule({{0, 0}, {3, 3}}, 0.5);
  CHECK_THAT(capsule.gap_to(Vec2{2, 0}), WithinAbs(std::sqrt(2.0) - 0.5, 1e-12));
  CHECK_THAT(Zone::disc({1, 1}, 2).gap_to(Vec2{1, 1}), WithinAbs(-2.0, 1e-12));
}

TEST_CASE("A line is within a gap of a zone just when one of its points is") {
  constexpr int samples = 400;
  Random random(1);
  for (int round = 0; round < 500; ++round) {
    const Zone zone{.centre = random.in_box({1, 1}),
                    .axis = random.any_direction(),
                    .half_size = {random.uniform(0, 1), random.chance(0.5) ? 0.0 : 0.4},
                    .radius = random.uniform(0.05, 0.3)};
    const Segment line{random.in_box({2, 2}), random.in_box({2, 2})};
    double least = unlimited;
    for (int i = 0; i <= samples; ++i) {
      least = std::min(least, zone.gap_to(line.from + (line.to - line.from) * i / samples));
    }

    const double spacing = distance(line.from, line.to) / samples;
    CHECK(zone.is_within(std::max(least, 0.0) + 1e-9, line));
    if (least > spacing) CHECK_FALSE(zone.is_within(least - spacing, line));
  }
}

}  // namespace omnipitch
