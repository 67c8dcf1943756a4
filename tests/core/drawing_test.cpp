#include <algorithm>

#include "omnipitch/core/drawing/draw_world.h"
#include "support/catch.h"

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

}  // namespace omnipitch
