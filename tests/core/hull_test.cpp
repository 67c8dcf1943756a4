#include "omnipitch/core/math/hull.h"

#include "support/catch.h"

namespace omnipitch {
namespace {

constexpr std::array brick{Vec2{2, 1}, Vec2{-2, 1}, Vec2{-2, -1}, Vec2{2, -1}};

Hull brick_at(Vec2 centre, double heading = 0.0) {
  return {.centre = centre, .radius = std::sqrt(5.0), .corners = brick, .axis = direction(heading)};
}

}  // namespace

TEST_CASE("A polygon's gap is measured to its nearest side or corner, and is negative inside") {
  const Hull upright = brick_at({10, 0}, pi / 2);

  CHECK_THAT(upright.gap_to(Vec2{13, 0}), WithinAbs(2.0, 1e-12));
  CHECK_THAT(upright.gap_to(Vec2{14, 6}), WithinAbs(5.0, 1e-12));
  CHECK_THAT(upright.gap_to(Vec2{10.25, 0}), WithinAbs(-0.75, 1e-12));
  CHECK_THAT(upright.inner_radius(), WithinAbs(1.0, 1e-12));
}

TEST_CASE("A line's gap to a polygon counts its middle as well as its ends") {
  CHECK_THAT(brick_at({}).gap_to(Segment{{10, -5}, {-5, 10}}), WithinAbs(std::sqrt(2.0), 1e-12));
  CHECK_THAT(brick_at({}).gap_to(Segment{{-9, 0.9}, {9, 0.9}}), WithinAbs(-0.1, 1e-12));
}

TEST_CASE("Two hulls are as far apart as their outlines") {
  const double diamond_reach = 3 / std::sqrt(2.0);  // of a brick turned by 45 degrees, along x

  CHECK_THAT(brick_at({}).gap_to(brick_at({0, 2.5})), WithinAbs(0.5, 1e-12));
  CHECK_THAT(brick_at({}).gap_to(brick_at({3.9, 0})), WithinAbs(-0.1, 1e-12));
  CHECK_THAT(brick_at({}).gap_to(brick_at({5, 0}, pi / 4)), WithinAbs(3 - diamond_reach, 1e-12));
  CHECK_THAT((Hull{.centre = {0, 3}, .radius = 0.5}).gap_to(brick_at({})), WithinAbs(1.5, 1e-12));
}

TEST_CASE("Only a convex outline that goes once around the origin is a footprint") {
  std::vector<Vec2> star;
  star.reserve(5);
  for (int point = 0; point < 5; ++point) star.push_back(direction(point * 4 * pi / 5));
  const std::array clockwise{brick[3], brick[2], brick[1], brick[0]};
  const std::array dented{brick[0], Vec2{0, 0.5}, brick[1], brick[2], brick[3]};
  const std::array aside{Vec2{3, 1}, Vec2{1, 1}, Vec2{2, -1}};

  CHECK(is_convex_around_origin(brick));
  CHECK_FALSE(is_convex_around_origin(star));
  CHECK_FALSE(is_convex_around_origin(clockwise));
  CHECK_FALSE(is_convex_around_origin(dented));
  CHECK_FALSE(is_convex_around_origin(aside));
}

}  // namespace omnipitch
