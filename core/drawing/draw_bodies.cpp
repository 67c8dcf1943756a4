#include <algorithm>
#include <cmath>

#include "omnipitch/core/drawing/draw_robot.h"
#include "omnipitch/core/drawing/draw_world.h"

namespace omnipitch {
namespace {

constexpr Vec2 shadow_direction{0.35, -0.6};
constexpr std::size_t most_shadows = 300;  // bodies; a larger crowd has none, for speed

/// The ball's height in m, as far as it shows.
double shown_height(double height) { return height > 0 ? std::min(height, 2.0) : 0.0; }

std::vector<DrawnBody> bodies_in_view(const World& world, const Scene& scene, BodyKind kind,
                                      const DrawOptions& options) {
  const double overhang = options.points(32);  // a number or a glow may reach into the view
  std::vector<DrawnBody> bodies;
  for (BodyId id = 0; id < std::min(world.bodies.size(), scene.bodies.size()); ++id) {
    const BodyState& state = scene.bodies[id];
    if (world.bodies[id].kind != kind || !state.present || !is_finite(state.position)) continue;
    const double radius = drawn_radius(world.bodies[id], options.metres_per_point);
    if (!options.visible.grown(radius + overhang).contains(state.position)) continue;

    bodies.push_back({.id = id,
                      .disc = {state.position, radius},
                      .heading = state.heading,
                      .colour = options.colour_of(world, id)});
  }
  return bodies;
}

void add_shadow(Drawing& drawing, const Disc& body) {
  const double size = std::min(body.radius, 0.09);  // m
  drawing.disc({body.centre + shadow_direction * 0.3 * size, body.radius - 0.15 * size},
               faded(palette::black, 0.55), 0.8 * size);
}

void add_obstacle_shapes(Drawing& drawing, const DrawnBody& obstacle, const DrawOptions& options) {
  const auto [centre, radius] = obstacle.disc;
  drawing.disc(obstacle.disc, obstacle.colour);
  if (radius < options.points(least_detailed_radius)) return;
  drawing.disc({centre, radius - options.points(1.5)},
               mixed(obstacle.colour, options.theme.floor, 0.55));
}

/// A ball in the air grows and moves away from its shadow.
void add_ball_shapes(Drawing& drawing, const DrawnBody& ball, double height,
                     const DrawOptions& options) {
  const auto [centre, radius_on_floor] = ball.disc;
  if (options.theme.has_shadows) {
    const Vec2 offset = shadow_direction * (0.4 * radius_on_floor + 0.5 * shown_height(height));
    drawing.disc({centre + offset, 0.6 * radius_on_floor}, faded(palette::black, 0.5),
                 radius_on_floor);
  }

  // A glow, an outline, the ball itself and a highlight.
  const double radius = radius_on_floor * ball_magnification(height);
  drawing.disc({centre, radius}, faded(ball.colour, 0.4), options.points(9));
  drawing.disc({centre, radius + options.points(1)}, faded(palette::hull, 0.7));
  drawing.disc({centre, radius}, ball.colour);
  drawing.disc({centre - shadow_direction * 0.45 * radius, 0.1 * radius},
               faded(palette::white, 0.7), 0.6 * radius);
}

}  // namespace

Colour body_colour(const World& world, BodyId id) {
  const Body& body = world.bodies[id];
  switch (body.kind) {
    case BodyKind::Ball: return palette::ball;
    case BodyKind::Obstacle: return palette::obstacle;
    case BodyKind::Robot: break;
  }
  if (body.team != Team::None) return palette::of(body.team);
  return palette::robots[id % palette::robots.size()];
}

Colour DrawOptions::colour_of(const World& world, BodyId id) const {
  return id < body_colours.size() ? body_colours[id] : body_colour(world, id);
}

double drawn_radius(const Body& body, double metres_per_point) {
  const double smallest = body.kind == BodyKind::Ball ? 3.8 : 2.0;  // points
  return std::max(smallest * metres_per_point, body.radius);
}

double goal_mark_radius(const Body& body, double metres_per_point) {
  return drawn_radius(body, metres_per_point) + 4 * metres_per_point;
}

double ball_magnification(double height) { return 1 + 1.2 * std::sqrt(shown_height(height)); }

Drawing draw_bodies(const World& world, const Snapshot& snapshot, const DrawOptions& options) {
  const Scene& scene = snapshot.scene;
  const auto obstacles = bodies_in_view(world, scene, BodyKind::Obstacle, options);
  const auto robots = bodies_in_view(world, scene, BodyKind::Robot, options);

  Drawing drawing;
  if (options.theme.has_shadows && world.bodies.size() <= most_shadows) {
    for (const DrawnBody& obstacle : obstacles) add_shadow(drawing, obstacle.disc);
    for (const DrawnBody& robot : robots) {
      if (footprint_of(world, robot.id).empty()) add_shadow(drawing, robot.disc);
    }
  }
  for (const DrawnBody& obstacle : obstacles) add_obstacle_shapes(drawing, obstacle, options);
  for (const DrawnBody& robot : robots) add_robot_shapes(drawing, world, robot, options);
  for (const DrawnBody& ball : bodies_in_view(world, scene, BodyKind::Ball, options))
    add_ball_shapes(drawing, ball, scene.ball_motion.height, options);
  return drawing;
}

}  // namespace omnipitch
