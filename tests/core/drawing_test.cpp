#include <algorithm>

#include "omnipitch/core/drawing/draw_map.h"
#include "omnipitch/core/drawing/draw_world.h"
#include "support/catch.h"
#include "support/drawn_map.h"

namespace omnipitch {
namespace {

std::vector<StyledShape> shapes_in(const Drawing& drawing, Colour colour) {
  std::vector<StyledShape> found = drawing.shapes;
  std::erase_if(found, [&](const StyledShape& each) {
    const Colour own = each.shape.colour;
    return own.red != colour.red || own.green != colour.green || own.blue != colour.blue ||
           own.alpha != colour.alpha;
  });
  return found;
}

/// Blue's player 7 at (1, 2), facing +y, and a ball at the origin.
struct PlayerAndBall {
  World world{
      .models = {{.kicker = Kicker{}}},
      .bodies = {{.team = Team::Blue, .number = 7}, {.kind = BodyKind::Ball, .radius = 0.0215}},
      .ball = 1};
  Snapshot snapshot{.scene = {.bodies = {{.position = {1.0, 2.0}, .heading = pi / 2}, {}}}};
};

/// Whether a point lies within any of these convex areas, whose corners go counter-clockwise.
bool any_covers(const std::vector<StyledShape>& areas, Vec2 point) {
  return std::ranges::any_of(areas, [&](const StyledShape& area) {
    return Hull{.corners = area.shape.points}.gap_to(point) <= 0.0;
  });
}

}  // namespace

SCENARIO("A player is drawn to scale, with its flat front towards its heading and its number") {
  const PlayerAndBall match;
  const Drawing drawing = draw_bodies(match.world, match.snapshot, {.metres_per_point = 0.01});

  const std::vector<Vec2> hull = shapes_in(drawing, palette::blue).at(0).shape.points;
  for (const Vec2 corner : hull) CHECK_THAT(distance(corner, {1.0, 2.0}), WithinAbs(0.09, 1e-9));
  CHECK_THAT(std::ranges::max(hull, {}, &Vec2::y).y, WithinAbs(2.0 + Kicker{}.face_distance, 1e-9));
  CHECK(shapes_in(drawing, palette::hull).at(0).shape.text == "7");
}

SCENARIO("The ball is drawn to scale, unless it would then be too small to see") {
  const PlayerAndBall match;
  const auto radius_at = [&](double metres_per_point) {
    const Drawing drawing =
        draw_bodies(match.world, match.snapshot, {.metres_per_point = metres_per_point});
    return shapes_in(drawing, palette::ball).at(0).shape.radius;
  };
  CHECK(radius_at(0.001) == 0.0215);
  CHECK(radius_at(0.1) > 3 * 0.1);
}

SCENARIO("A body that is absent or out of view has no shapes") {
  PlayerAndBall match;
  match.snapshot.scene.bodies[1].present = false;
  CHECK_FALSE(draw_bodies(match.world, match.snapshot, {}).shapes.empty());
  CHECK(draw_bodies(match.world, match.snapshot, {.visible = {{-1, -1}, {0, 0}}}).shapes.empty());
}

SCENARIO("The caller may choose a body's colour") {
  const PlayerAndBall match;
  const std::array colours{rgb(0x123456)};
  const Drawing drawing = draw_bodies(match.world, match.snapshot, {.body_colours = colours});
  CHECK(shapes_in(drawing, colours[0]).size() == 1);
  CHECK(shapes_in(drawing, palette::blue).empty());
  CHECK(shapes_in(drawing, palette::ball).size() == 1);
}

SCENARIO("A wall is drawn as all points within half its thickness, in the theme's colour") {
  const World world{.walls = {{.line = {{0.0, -1.0}, {1.0, 1.0}}, .thickness = 0.2}}};
  const Drawing drawing = draw_field(world, {.theme = light_theme});

  const StyledShape wall = shapes_in(drawing, light_theme.wall).at(0);
  CHECK(wall.shape.points == std::vector<Vec2>{{0.0, -1.0}, {1.0, 1.0}});
  CHECK(wall.style.width == 0.2);
  CHECK(wall.style.round_ends);
}

SCENARIO("The grid of a vast field is drawn only where it is in view") {
  const World world{.pitch = {.length = 1e5, .width = 1e5}};
  const Box view{{0.5, 0.5}, {4.5, 3.5}};
  const Drawing drawing = draw_field(world, {.metres_per_point = 0.01, .visible = view});

  const auto is_in_view = [&](const StyledShape& each) {
    return view.contains(each.shape.points[0]);
  };
  CHECK(grid_spacing(0.01) == 1.0);
  CHECK(std::ranges::count_if(drawing.shapes, is_in_view) == 4 + 3);
  CHECK(drawing.shapes.size() < 20);
}

SCENARIO("Each cell of a map is drawn in its place and its colour, however the map is turned") {
  const auto map = drawn_map({"##.?", ".#??", "...#"}, 0.5, {30, -20});
  map->yaw = GENERATE(0.0, pi / 2, 0.4);
  World world;
  world.set_map(map);
  const Drawing drawing = draw_field(world, {});
  for (int cell = 0; cell < 12; ++cell) {
    const int row = cell / 4;
    const Vec2 centre = map->point_at({cell % 4 + 0.5, row + 0.5});
    CHECK(any_covers(shapes_in(drawing, dark_theme.occupied), centre) ==
          (map->cells[cell] == OccupancyMap::Cell::Occupied));
    CHECK(any_covers(shapes_in(drawing, dark_theme.unknown), centre) ==
          (map->cells[cell] == OccupancyMap::Cell::Unknown));
  }
}

SCENARIO("A map of 250,000 specks is drawn with few shapes at any scale, and loses none") {
  OccupancyMap map{.columns = 1000, .rows = 1000};
  for (int cell = 0; cell < 1000 * 1000; ++cell) {
    map.cells.push_back(static_cast<OccupancyMap::Cell>(cell % 2 * (cell / 1000 % 2)));
  }
  World world;
  world.set_map(std::make_shared<OccupancyMap>(map));
  for (const double metres_per_point : {0.001, 0.03, 1.0}) {
    const Vec2 half = Vec2{500, 500} * metres_per_point;
    const Drawing drawing =
        draw_field(world, {.metres_per_point = metres_per_point,
                           .visible = {Vec2{25, 25} - half, Vec2{25, 25} + half}});
    CHECK(drawing.shapes.size() < most_map_blocks + 100);
    CHECK(any_covers(shapes_in(drawing, dark_theme.occupied), map.point_at({501.5, 501.5})));
  }
}

SCENARIO("A robot is drawn as its footprint, and its scan ends on what it faces") {
  const World world{.walls = {{.line = {{-5, 3}, {5, 3}}}},
                    .models = {{.radius = 0.5,
                                .lidars = {{.beams = 3, .field_of_view = pi / 2}},
                                .footprint = {{0.4, 0.3}, {-0.4, 0.3}, {-0.4, -0.3}, {0.4, -0.3}}}},
                    .bodies = {{.radius = 0.5}}};
  Snapshot snapshot{.scene = {.bodies = {{.position = {1, 2}, .heading = pi / 2}}}};
  const auto hull = shapes_in(draw_bodies(world, snapshot, {}), body_colour(world, 0));
  CHECK(distance(hull.at(0).shape.points.at(0), {0.7, 2.4}) < 1e-9);

  const auto hits = shapes_in(draw_scans(world, snapshot.scene, {}), body_colour(world, 0));
  CHECK(hits.size() == 3);
  for (const double x : {0.0, 1.0, 2.0}) CHECK(any_covers(hits, {x, 3.0}));

  snapshot.scene.bodies[0].heading = std::nan("");
  CHECK(draw_scans(world, snapshot.scene, {}).shapes.empty());
}

SCENARIO("A goal shows its heading, and a tolerance that is not the default") {
  const Task plain{.goal = Vec2{1, 2}};
  const Task pose{.goal = Vec2{1, 2}, .goal_heading = pi / 2, .goal_tolerance = 0.7};
  const auto has_ring = [](const Drawing& drawing, double radius) {
    return std::ranges::count(drawing.shapes, radius,
                              [](const StyledShape& each) { return each.shape.radius; }) > 0;
  };
  CHECK_FALSE(has_ring(draw_goal({}, plain, palette::blue, {}), arrival_distance));
  const Drawing drawing = draw_goal({}, pose, palette::blue, {});
  CHECK(has_ring(drawing, 0.7));
  const Vec2 tip = shapes_in(drawing, palette::blue).back().shape.points.at(0);
  CHECK_THAT(angle_of(tip - Vec2{1, 2}), WithinAbs(pi / 2, 1e-9));
}

}  // namespace omnipitch
