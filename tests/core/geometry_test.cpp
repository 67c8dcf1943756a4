#include "omnipitch/core/math/geometry.h"

#include <set>

#include "omnipitch/core/math/disc_grid.h"
#include "omnipitch/core/math/random.h"
#include "support/catch.h"

namespace omnipitch {

TEST_CASE("Distances to a segment are to its side, to its ends, or zero where it is crossed") {
  const Segment segment{{0.0, 0.0}, {2.0, 0.0}};

  CHECK(distance(segment, Vec2{1.0, -3.0}) == 3.0);
  CHECK(distance(segment, Vec2{5.0, 4.0}) == 5.0);
  CHECK(distance(Segment{{1.0, 1.0}, {1.0, 1.0}}, Vec2{1.0, 3.0}) == 2.0);
  CHECK(distance(segment, Segment{{1.0, -1.0}, {1.5, 1.0}}) == 0.0);
  CHECK(distance(segment, Segment{{1.0, 0.5}, {1.5, 1.0}}) == 0.5);
  CHECK(distance(segment, Segment{{3.0, 0.0}, {4.0, 0.0}}) == 1.0);
}

TEST_CASE("A ray meets the near side of a disc, unless the disc is behind or beside it") {
  const Ray ray{.origin = {0.0, 0.0}, .along = {1.0, 0.0}};

  CHECK(cast(ray, Disc{{10.0, 3.0}, 5.0}) == 6.0);
  CHECK(cast(ray, Disc{{-1.0, 0.0}, 2.0}) == 0.0);
  CHECK_FALSE(cast(ray, Disc{{-3.0, 0.0}, 2.0}));
  CHECK_FALSE(cast(ray, Disc{{10.0, 3.0}, 2.0}));
}

TEST_CASE("A ray meets a thick segment on its side or on its round end") {
  const Ray ray{.origin = {0.0, 0.0}, .along = {1.0, 0.0}};

  CHECK(cast(ray, {{4.0, -1.0}, {4.0, 1.0}}, 0.5) == 3.5);
  CHECK(cast(ray, {{10.0, 3.0}, {10.0, 9.0}}, 5.0) == 6.0);
  CHECK(cast(ray, {{2.0, 0.0}, {3.0, 0.0}}, 0.0) == 2.0);
  CHECK_FALSE(cast(ray, {{4.0, 1.0}, {4.0, 2.0}}, 0.5));
}

TEST_CASE("The grid finds the discs that a search of all of them finds, even outside its box") {
  const std::uint32_t count = GENERATE(0, 1, 300);
  Random random(count);
  const auto any_disc = [&] { return Disc{random.in_box({7.0, 3.0}), random.uniform(0.0, 0.8)}; };
  DiscGrid grid(Vec2{5.0, 2.0}, count);

  for (int refill = 0; refill < 20; ++refill) {
    const Disc area = any_disc();
    std::multiset<std::uint32_t> expected;
    grid.clear();
    for (std::uint32_t id = 0; id < count; ++id) {
      const Disc disc = any_disc();
      grid.add(id, disc);
      if (distance(disc.centre, area.centre) <= disc.radius + area.radius) expected.insert(id);
    }
    grid.sort();

    std::multiset<std::uint32_t> found;
    grid.for_each_overlap(area, [&](std::uint32_t id) { found.insert(id); });
    CHECK(found == expected);
  }
}

}  // namespace omnipitch
