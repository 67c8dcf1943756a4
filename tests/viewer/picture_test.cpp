#include "omnipitch/core/math/random.h"
#include "omnipitch/viewer/field_picture.h"
#include "pixels.h"
#include "support/catch.h"
#include "support/drawn_map.h"

namespace omnipitch::viewer {
namespace {

constexpr Vec2 picture_size{600, 400};

/// A field of 3 m by 2 m with a blue robot, a yellow one and a ball.
struct SmallMatch {
  SmallMatch() {
    world.pitch = {.length = 3.0, .width = 2.0, .goal_width = 0.5};
    world.models.push_back({.kicker = Kicker{}});
    world.bodies = {{.name = "blue0", .team = Team::Blue},
                    {.name = "yellow0", .team = Team::Yellow},
                    {.name = "ball", .kind = BodyKind::Ball, .radius = 0.0215}};
    world.ball = 2;
    frame.snapshot.scene.bodies = {
        {.position = {-1.0, 0.5}}, {.position = {1.0, -0.5}}, {.position = {0.3, 0.8}}};
  }

  Layer& layer() {
    frame.drawings.resize(1);
    return frame.drawings[0].canvas.layer("test");
  }
  Image draw() { return picture.draw(world, frame); }
  [[nodiscard]] Camera camera() const { return camera_for(world.pitch, picture_size); }

  World world;
  Frame frame;
  FieldPicture picture{static_cast<int>(picture_size.x), static_cast<int>(picture_size.y)};
};

struct Coverage {
  double area = 0.0;  // pixels
  Vec2 centre;
};

/// How much of the floor a magenta shape covers, judged by the red of each pixel.
Coverage measure_coverage(const Image& without, const Image& with) {
  Coverage coverage;
  for (int y = 0; y < with.height; ++y) {
    for (int x = 0; x < with.width; ++x) {
      const Vec2 centre{x + 0.5, y + 0.5};
      const double before = pixel_at(without, centre) >> 16U;
      const double after = pixel_at(with, centre) >> 16U;
      const double cover = after != before ? (after - before) / (255 - before) : 0.0;
      coverage.area += cover;
      coverage.centre += centre * cover;
    }
  }
  coverage.centre = coverage.centre / coverage.area;
  return coverage;
}

/// Of the pixels that have exactly that colour.
Vec2 middle_of(const Image& image, Colour colour) {
  Vec2 sum;
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) {
      const Vec2 centre{x + 0.5, y + 0.5};
      if (pixel_at(image, centre) == pixel_of(colour)) sum += centre;
    }
  }
  return sum / static_cast<double>(count_pixels(image, colour));
}

double wild_number(Random& random) {
  constexpr std::array oddities{0.0,   -1.0,   1e-300,    1e6,        -1e19,      1e39,
                                1e308, -1e308, unlimited, -unlimited, double{NAN}};
  const std::size_t choice = random.bits() % (3 * oddities.size());
  return choice < oddities.size() ? oddities[choice] : random.in_box({2, 2}).x;
}

Vec2 wild_point(Random& random) { return {wild_number(random), wild_number(random)}; }

}  // namespace

SCENARIO("The picture shows each body where it is, with +x to the right and +y upwards") {
  SmallMatch match;
  const Image image = match.draw();
  const Camera camera = match.camera();

  const Vec2 blue = middle_of(image, palette::blue);
  CHECK((blue.x < picture_size.x / 2 && blue.y < picture_size.y / 2));
  CHECK(distance(camera.to_field(blue), {-1.0, 0.5}) < 0.02);
  CHECK(distance(camera.to_field(middle_of(image, palette::yellow)), {1.0, -0.5}) < 0.02);
  CHECK(count_pixels(image, palette::ball) > 0);
  CHECK(image.rgb().at(2) == palette::backdrop.blue);

  WHEN("the ball is chipped") {
    match.frame.snapshot.scene.ball_motion.height = 0.5;
    THEN("it looks larger") {
      CHECK(count_pixels(match.draw(), palette::ball) > 2 * count_pixels(image, palette::ball));
    }
  }
  WHEN("the ball is off the field") {
    match.frame.snapshot.scene.bodies[2].present = false;
    THEN("it is not drawn") { CHECK(count_pixels(match.draw(), palette::ball) == 0); }
  }
}

SCENARIO("Edges are smoothed: a small disc has its true area and place, to a fraction of a pixel") {
  SmallMatch match;
  const Image floor = match.draw();
  const double scale = match.camera().pixels_per_metre();
  const double radius = 8.0;  // pixels

  for (const double shift : {0.0, 0.25, 0.6}) {
    const Vec2 centre{0.5 + shift / scale, 0.4};
    match.layer().shapes.clear();
    match.layer().disc(centre, radius / scale, magenta);
    const Coverage coverage = measure_coverage(floor, match.draw());
    CHECK_THAT(coverage.area, WithinRel(pi * square(radius), 0.025));
    CHECK(distance(coverage.centre, match.camera().to_screen(centre)) < 0.05);
  }
}

SCENARIO("A translucent polygon shows no seams between its triangles, whichever way it runs") {
  SmallMatch match;
  match.layer().disc({}, 100.0, palette::black);
  std::vector<Vec2> corners{{-0.5, -0.41}, {0.43, -0.47}, {0.61, 0.1}, {0.2, 0.52}, {-0.55, 0.33}};
  if (GENERATE(false, true)) std::ranges::reverse(corners);
  match.layer().area(corners, faded(magenta, 0.5));
  const Image image = match.draw();

  const Vec2 middle = picture_size / 2;
  int uneven = 0;
  for (int y = -45; y <= 45; ++y) {
    for (int x = -45; x <= 45; ++x) {
      if (pixel_at(image, middle + Vec2{1.0 * x, 1.0 * y}) != pixel_at(image, middle)) ++uneven;
    }
  }
  CHECK(uneven == 0);
  CHECK_THAT(pixel_at(image, middle) >> 16U, WithinAbs(127, 1));
}

SCENARIO("A shape far larger than the view is cut exactly at its edge") {
  SmallMatch match;
  const double radius = 1e5;
  match.layer().disc({0.5 + radius, 0.0}, radius, magenta);
  match.layer().line({-1e7, -0.8}, {1e7, -0.8}, magenta);
  const Image image = match.draw();
  const auto red_at = [&](Vec2 place) {
    return pixel_at(image, match.camera().to_screen(place)) >> 16U;
  };

  CHECK(red_at({0.52, 0.9}) == 255);
  CHECK(red_at({0.48, 0.9}) < 64);
  CHECK(red_at({-0.7, -0.8}) > 160);
}

SCENARIO("A flood of drawings is cut short, and the robots are still drawn over it") {
  SmallMatch match;
  for (int i = 0; i < 100'000; ++i) match.layer().disc({}, 50.0, magenta);
  match.layer().disc({}, 50.0, palette::white);
  const Image image = match.draw();

  CHECK(pixel_at(image, picture_size / 2) == pixel_of(magenta));
  CHECK(count_pixels(image, palette::blue) > 0);
}

SCENARIO("No number in a world or a frame breaks the picture, or the one after it") {
  SmallMatch sane;
  const Image expected = sane.draw();
  Random random(7);

  for (int round = 0; round < 150; ++round) {
    World world = sane.world;
    Frame frame = sane.frame;
    for (double* size : {&world.pitch.length, &world.pitch.side_margin, &world.pitch.goal_width,
                         &world.pitch.centre_circle_radius, &world.bodies[round % 3].radius,
                         &world.models[0].radius, &frame.snapshot.scene.ball_motion.height,
                         &frame.match.limits.ball_distance}) {
      if (random.bits() % 3 == 0) *size = wild_number(random);
    }
    world.walls.push_back(
        {.line = {wild_point(random), wild_point(random)}, .thickness = wild_number(random)});
    frame.snapshot.scene.bodies.resize(round % 5);
    for (BodyState& state : frame.snapshot.scene.bodies)
      state = {.position = wild_point(random), .heading = wild_number(random)};
    frame.tasks = {{.goal = wild_point(random)}, {.target = random.bits() % 6}};
    frame.match.ball_in_play = false;
    frame.match.play = Play::BallPlacement;
    frame.match.spot = wild_point(random);

    Layer& layer = frame.drawings.emplace_back(SeatDrawing{.seat = 99}).canvas.layer("%s%n");
    for (int i = 0; i < 20; ++i) {
      Shape shape{.kind = static_cast<ShapeKind>(i % 5),
                  .radius = wild_number(random),
                  .text = "%n\xff\xe2\x82"};
      for (std::uint64_t count = random.bits() % 6; count > 0; --count)
        shape.points.push_back(wild_point(random));
      layer.shapes.push_back(shape);
    }
    static_cast<void>(sane.picture.draw(world, frame));
  }
  CHECK((sane.draw().pixels == expected.pixels));
}

SCENARIO("A path of a hundred thousand points is drawn to its end") {
  SmallMatch match;
  std::vector<Vec2> points;
  points.reserve(100'001);
  for (int i = 0; i < 100'000; ++i) points.push_back(direction(i * 1e-3) * (0.1 + i * 3e-6));
  points.push_back({1.2, 0.8});
  match.layer().path(points, magenta);
  match.layer().area(points, faded(palette::black, 0.1));

  const Vec2 near_the_end = points.back() + (points[99'999] - points.back()) * 0.02;
  CHECK(pixel_at(match.draw(), match.camera().to_screen(near_the_end)) >> 16U > 128);
}

SCENARIO("The camera zooms about the pointer, and cannot lose the field") {
  const Pitch pitch;
  Camera camera = camera_for(pitch, picture_size);
  const Vec2 pointer{450, 120};
  const Vec2 place = camera.to_field(pointer);
  const double scale = camera.pixels_per_metre();

  camera.zoom_by(3.0, pointer);
  camera.animate(0.03);
  CHECK(distance(camera.to_screen(place), pointer) < 1e-6);
  camera.animate(unlimited);
  CHECK(distance(camera.to_screen(place), pointer) < 1e-6);
  CHECK_THAT(camera.pixels_per_metre(), WithinRel(3 * scale, 1e-9));

  camera.pan({1e9, 0});
  CHECK(camera.to_field(picture_size / 2).x == -2 * pitch.outer_corner().x);
}

SCENARIO("A picture of an impossible size is refused") {
  CHECK_THROWS_WITH(FieldPicture(0, 100), mentions("0 x 100"));
  CHECK_THROWS_WITH(FieldPicture(100, 100'000), mentions("8192"));
}

SCENARIO("A map far from the origin fills the picture") {
  World world;
  world.set_map(drawn_map({"#..", "..."}, 2.0, {500, -300}));
  FieldPicture picture(600, 400);
  const Image& image = picture.draw(world, {});
  // The map is 380 pixels high, within margins of 2.5%, so a cell is 190.
  CHECK(distance(middle_of(image, dark_theme.occupied), {300 - 190, 200 - 95}) < 1.5);
  CHECK_THAT(static_cast<double>(count_pixels(image, dark_theme.occupied)),
             WithinAbs(190 * 190, 1000));
}

}  // namespace omnipitch::viewer
