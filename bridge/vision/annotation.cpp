#include "omnipitch/bridge/vision/annotation.h"

#include <algorithm>

#include <stb_easy_font.h>

#include "omnipitch/bridge/camera/picture_file.h"
#include "omnipitch/core/text.h"

namespace omnipitch::bridge {
namespace {

using Ink = std::array<std::uint8_t, 3>;
constexpr Ink white_ink{255, 255, 255};
constexpr Ink black_ink{0, 0, 0};
constexpr Ink wall_ink{0, 220, 255};
constexpr Ink warning_ink{255, 200, 0};

constexpr double grid_step = 0.5;   // m
constexpr int grid_reach = 20;      // steps either way
constexpr double ring_gap = 0.015;  // m around a marker

void fill_box(Picture& picture, Vec2 low, Vec2 high, const Ink& ink) {
  const auto bound = [](double value, int size) {
    return static_cast<int>(std::lround(std::clamp<double>(value, 0, size)));
  };
  for (int y = bound(low.y, picture.height); y < bound(high.y, picture.height); ++y) {
    for (int x = bound(low.x, picture.width); x < bound(high.x, picture.width); ++x) {
      std::ranges::copy(ink, &picture.rgb[picture.offset_of(x, y)]);
    }
  }
}

void draw_line(Picture& picture, Vec2 from, Vec2 to, const Ink& ink) {
  const int steps = 1 + static_cast<int>(std::min<double>(distance(from, to), picture.width));
  for (int step = 0; step <= steps; ++step) {
    const Vec2 point = from + (to - from) * step / steps;
    fill_box(picture, point, point + Vec2{1.0, 1.0}, ink);
  }
}

/// The font has only ASCII.
void draw_text(Picture& picture, Vec2 corner, std::string text, const Ink& ink) {
  struct Vertex {
    float x, y, z;
    std::uint32_t colour;
  };
  constexpr std::size_t most_vertices_a_letter = 64;
  std::ranges::replace_if(text, [](char letter) { return letter < ' ' || letter > '~'; }, '?');
  corner = {
      std::round(std::min<double>(corner.x, picture.width - stb_easy_font_width(text.data()))),
      std::round(corner.y)};
  const Vec2 size{static_cast<double>(stb_easy_font_width(text.data())), 10.0};
  fill_box(picture, corner - Vec2{1.0, 1.0}, corner + size, black_ink);

  std::vector<Vertex> vertices(text.size() * most_vertices_a_letter);
  const int boxes = stb_easy_font_print(0, 0, text.data(), nullptr, vertices.data(),
                                        static_cast<int>(vertices.size() * sizeof(Vertex)));
  for (std::size_t box = 0; box < static_cast<std::size_t>(boxes); ++box) {
    const Vertex& low = vertices[4 * box];
    const Vertex& high = vertices[4 * box + 2];
    fill_box(picture, corner + Vec2{low.x, low.y}, corner + Vec2{high.x, high.y}, ink);
  }
}

void draw_ring(Picture& picture, const CameraModel& camera_model, const Disc& disc, double height,
               const std::string& name, const Ink& ink) {
  constexpr int sides = 48;
  const auto corner = [&](int i) {
    return camera_model.pixel_of(
        above(disc.centre + direction(2 * pi * i / sides) * disc.radius, height));
  };
  for (int side = 0; side < sides; ++side) draw_line(picture, corner(side), corner(side + 1), ink);
  const Vec2 middle = camera_model.pixel_of(above(disc.centre, height));
  const double reach = distance(middle, corner(0));
  draw_text(picture, middle + Vec2{-reach, reach + 3}, name, ink);
}

void draw_grid(Picture& picture, const CameraModel& camera_model) {
  const Vec2 under = camera_model.position().xy() / grid_step;  // a map's origin may be far off
  for (int column = -grid_reach; column <= grid_reach; ++column) {
    for (int row = -grid_reach; row <= grid_reach; ++row) {
      const Vec3 point{(std::round(under.x) + column) * grid_step,
                       (std::round(under.y) + row) * grid_step, 0.0};
      if (camera_model.margin(point) < 0.0) continue;
      const Vec2 pixel = camera_model.pixel_of(point);
      for (const Vec2 arm : {Vec2{3.0, 0.0}, Vec2{0.0, 3.0}})
        draw_line(picture, pixel - arm, pixel + arm, black_ink);
    }
  }
  for (const auto& [name, tip] :
       {std::pair{"+x", Vec3{grid_step, 0.0, 0.0}}, {"+y", Vec3{0.0, grid_step, 0.0}}}) {
    draw_line(picture, camera_model.pixel_of({}), camera_model.pixel_of(tip), black_ink);
    draw_text(picture, camera_model.pixel_of(tip) + Vec2{5.0, 5.0}, name, white_ink);
  }
}

/// In short pieces, since a wall may reach far beyond the view.
void draw_walls(Picture& picture, const CameraModel& camera_model, const World& world) {
  constexpr double piece = 0.02;  // m
  const auto draw_wall = [&](const Wall& wall) {
    const auto [from, to] = wall.line;
    const int pieces = 1 + static_cast<int>(distance(from, to) / piece);
    for (int i = 0; i < pieces; ++i) {
      const Vec3 start = above(from + (to - from) * i / pieces, 0.0);
      const Vec3 end = above(from + (to - from) * (i + 1) / pieces, 0.0);
      if (camera_model.margin(start) < 0.0 || camera_model.margin(end) < 0.0) continue;
      draw_line(picture, camera_model.pixel_of(start), camera_model.pixel_of(end), wall_ink);
    }
  };
  world.for_each_wall_near(camera_model.position().xy(), grid_reach * grid_step, draw_wall);
}

}  // namespace

std::string annotated_png(Picture picture, const Tracker& tracker, const World* world) {
  const CameraModel& camera_model = tracker.camera_model();
  if (world != nullptr) draw_walls(picture, camera_model, *world);
  draw_grid(picture, camera_model);
  for (const Track& track : tracker.tracks()) {
    if (!track.detection) continue;
    const Vec2 position = track.detection->position;
    const double height = track.detection->height;
    const double radius = track.target.marker.radius + ring_gap;
    draw_ring(picture, camera_model, {position, radius}, height, track.target.name, white_ink);
    if (track.target.marker.role != MarkerRole::RobotTop) continue;
    const auto ahead = [&](double reach) {
      return camera_model.pixel_of(
          above(position + direction(track.detection->heading) * reach, height));
    };
    draw_line(picture, ahead(radius), ahead(1.6 * radius), white_ink);
  }
  const UnmarkedTracker& unmarked = tracker.unmarked();
  for (std::size_t disc = 0; disc < unmarked.size(); ++disc) {
    const BodyState state = unmarked.predict(disc, tracker.time());
    if (!state.present) continue;
    draw_ring(picture, camera_model, {state.position, unmarked.radius()}, 0.0, unmarked_name(disc),
              warning_ink);
  }

  return png_of(picture);
}

std::string annotated_png(Picture picture, const PhotoFindings& findings,
                          std::span<const Vec2> region) {
  const auto ring = [&](Vec2 centre, double radius, const std::string& name, const Ink& ink) {
    constexpr int sides = 48;
    const auto corner = [&](int i) { return centre + direction(2 * pi * i / sides) * radius; };
    for (int side = 0; side < sides; ++side)
      draw_line(picture, corner(side), corner(side + 1), ink);
    draw_text(picture, centre + Vec2{-radius, radius + 3}, name, ink);
  };
  for (std::size_t i = 0; i < region.size(); ++i)
    draw_line(picture, region[i], region[(i + 1) % region.size()], wall_ink);
  const double radius = 0.75 * findings.top_pixels;
  for (const auto& [thing, cause] : findings.rejected) {
    if (cause.reason != MissReason::TooSmall)  // specks would hide the picture
      ring(*cause.pixel, radius / 3, concat(thing, "? ", describe(cause.reason)), warning_ink);
  }
  for (const PhotoRobot& robot : findings.robots) {
    ring(robot.pixel, radius, label_of(robot), white_ink);
    fill_box(picture, robot.pixel - Vec2{1.0, 1.0}, robot.pixel + Vec2{2.0, 2.0}, white_ink);
    if (robot.heading)
      draw_line(picture, robot.pixel, robot.pixel + direction(-*robot.heading) * (1.4 * radius),
                white_ink);
  }
  for (const Vec2 ball : findings.balls) ring(ball, radius * 0.6, "ball", white_ink);
  return png_of(picture);
}

}  // namespace omnipitch::bridge
