#include <fmt/core.h>

#include "omnipitch/viewer/field/field.h"

// A body's parts are sized in radii, and its detail grows with its size on the screen.
namespace omnipitch::viewer {
namespace {

// Radii in points.
constexpr double smallest_ball = 3.8;
constexpr double smallest_body = 2.0;
constexpr double least_for_heading = 4.0;
constexpr double least_for_number = 5.5;
constexpr double least_for_detail = 13.0;

constexpr Vec2 shadow_direction{0.35, -0.6};
constexpr int hull_sides = 48;
constexpr std::size_t most_shadows = 300;  // a crowd is drawn more plainly

/// A robot as it stands on the field.
struct Figure {
  Vec2 centre;
  Vec2 forward;
  double radius = 0.0;  // m
  double face = 1.0;    // radii from the centre to the flat front; 1 for a round robot
  Colour colour;

  [[nodiscard]] Vec2 at(Vec2 radii) const { return centre + from_frame(radii * radius, forward); }
  /// The middle of its top, which a flat front moves back.
  [[nodiscard]] Vec2 middle() const { return at({(face - 1) / 3, 0.0}); }
};

/// The robot's outline, shrunk by `inset` radii.
void paint_hull(Painter& painter, const Figure& figure, double inset, Colour colour) {
  const double radius = 1 - inset;
  if (figure.face >= 1) {
    painter.disc({figure.centre, radius * figure.radius}, colour);
    return;
  }
  const int sides = figure.radius > painter.points(least_for_detail) ? hull_sides : hull_sides / 3;
  const double opening = std::acos(std::clamp((figure.face - inset) / radius, 0.0, 1.0));
  std::array<Vec2, hull_sides + 1> corners;
  for (int i = 0; i <= sides; ++i) {
    corners[i] = figure.at(direction(opening + 2 * (pi - opening) * i / sides) * radius);
  }
  painter.area(std::span(corners).first(sides + 1), colour);
}

void paint_wheels(Painter& painter, const Figure& figure, const RobotSpec& spec) {
  static constexpr std::array left_and_right{pi / 2, -pi / 2};
  const std::span<const double> angles =
      spec.is_differential() ? left_and_right : std::span<const double>(spec.wheels.angles);
  for (const double angle : angles.first(std::min(angles.size(), max_wheels))) {
    const Vec2 out = direction(angle);
    const Vec2 half = left_of(out) * 0.22;
    painter.capsule({figure.at(out * 0.84 + half), figure.at(out * 0.84 - half)},
                    0.06 * figure.radius, palette::faint);
  }
}

/// The kicker's bar, or on a round robot a nose.
void paint_front(Painter& painter, const Figure& figure, bool has_detail) {
  if (figure.face < 1) {
    const double half = std::sqrt(1 - square(figure.face)) * (has_detail ? 0.68 : 0.95);
    const double thickness = has_detail ? 0.1 : 0.24;
    const double x = figure.face - thickness / 2;
    painter.line(figure.at({x, half}), figure.at({x, -half}), palette::white,
                 thickness * figure.radius);
  } else {
    painter.area(std::array{figure.at({1.0, 0.0}), figure.at({0.7, 0.24}), figure.at({0.7, -0.24})},
                 palette::white);
  }
}

void paint_marking(Painter& painter, const Figure& figure, const Body& body, double size) {
  if (body.team == Team::None) {
    const auto at = [&](Vec2 point) {
      return figure.middle() + from_frame(point * size * figure.radius, figure.forward);
    };
    painter.path(std::array{at({-0.22, 0.4}), at({0.26, 0.0}), at({-0.22, -0.4})}, palette::hull,
                 0.24 * size * figure.radius);
  } else if (figure.radius >= painter.points(least_for_number)) {
    const double height = (body.number < 10 ? 1.75 : 1.45) * size * figure.radius;
    painter.number(figure.middle(), body.number, height, palette::hull);
  }
}

void paint_robot(Painter& painter, const World& world, BodyId id, Figure figure) {
  const Body& body = world.bodies[id];
  if (body.team != Team::None && figure.radius < painter.points(least_for_number)) {
    const Vec2 beside =
        figure.centre + Vec2{figure.radius + painter.points(6), figure.radius + painter.points(2)};
    painter.number(beside, body.number, painter.points(13),
                   mixed(figure.colour, palette::white, 0.4));
  }
  if (figure.radius < painter.points(least_for_heading)) {
    painter.disc({figure.centre, figure.radius}, figure.colour);
    return;
  }
  const RobotSpec* spec = body.model < world.models.size() ? &world.spec_of(id) : nullptr;
  if (spec != nullptr && spec->kicker) {
    figure.face = std::min(1.0, std::max(0.5, spec->kicker->face_distance / spec->radius));
  }

  const bool has_detail = figure.radius >= painter.points(least_for_detail);
  if (has_detail) {
    paint_hull(painter, figure, 0.0, mixed(palette::hull, figure.colour, 0.75));
    paint_hull(painter, figure, 0.045, palette::hull);
    if (spec != nullptr) paint_wheels(painter, figure, *spec);
    painter.disc({figure.middle(), 0.62 * figure.radius}, figure.colour);
  } else {
    paint_hull(painter, figure, 0.0, figure.colour);
  }
  if (has_detail || body.team != Team::None) paint_front(painter, figure, has_detail);
  paint_marking(painter, figure, body, has_detail ? 0.62 : 1.0);
}

void paint_obstacle(Painter& painter, const Disc& disc, Colour colour) {
  painter.disc(disc, colour);
  if (disc.radius < painter.points(least_for_heading)) return;
  painter.disc({disc.centre, disc.radius - painter.points(1.5)},
               mixed(colour, palette::floor, 0.55));
}

/// A ball in the air grows, leaves its shadow behind, and says how high it is.
void paint_ball(Painter& painter, Disc ball, double height) {
  constexpr double least_height = 0.02;  // m
  const double lift = height > 0 ? std::min(height, 2.0) : 0.0;
  painter.glow(
      {ball.centre + shadow_direction * (0.4 * ball.radius + 0.5 * lift), 0.6 * ball.radius},
      ball.radius, faded(palette::black, 0.5));
  ball.radius *= 1 + 1.2 * std::sqrt(lift);

  painter.glow(ball, painter.points(9), faded(palette::ball, 0.4));
  painter.disc({ball.centre, ball.radius + painter.points(1)}, faded(palette::hull, 0.7));
  painter.disc(ball, palette::ball);
  painter.glow({ball.centre - shadow_direction * 0.45 * ball.radius, 0.1 * ball.radius},
               0.6 * ball.radius, faded(palette::white, 0.7));
  if (lift < least_height) return;
  painter.label(ball.centre + Vec2{ball.radius + painter.points(6), painter.points(8)},
                fmt::format("{:.2f} m", height),
                {.font = Font::Caption, .colour = mixed(palette::ball, palette::white, 0.6)});
}

}  // namespace

double shown_radius(const Painter& painter, const Body& body) {
  return std::max(painter.points(body.kind == BodyKind::Ball ? smallest_ball : smallest_body),
                  body.radius);
}

void paint_bodies(Painter& painter, const RunView& run) {
  const World& world = run.world;
  const auto for_each_seen = [&](BodyKind kind, const auto& paint) {
    for (BodyId id = 0; id < world.body_count(); ++id) {
      const BodyState* state = run.state_of(id);
      if (state == nullptr || world.bodies[id].kind != kind) continue;
      const Disc disc{state->position, shown_radius(painter, world.bodies[id])};
      if (painter.sees(disc)) paint(id, disc, *state);
    }
  };

  const auto paint_shadow = [&](BodyId, const Disc& disc, const BodyState&) {
    const double blur = std::min(disc.radius, 0.09);
    painter.glow({disc.centre + shadow_direction * 0.3 * blur, disc.radius - 0.15 * blur},
                 0.8 * blur, faded(palette::black, 0.55));
  };
  if (world.bodies.size() <= most_shadows) {
    for_each_seen(BodyKind::Obstacle, paint_shadow);
    for_each_seen(BodyKind::Robot, paint_shadow);
  }
  for_each_seen(BodyKind::Obstacle, [&](BodyId id, const Disc& disc, const BodyState&) {
    paint_obstacle(painter, disc, run.colour_of(id));
  });
  for_each_seen(BodyKind::Robot, [&](BodyId id, const Disc& disc, const BodyState& state) {
    paint_robot(painter, world, id,
                {.centre = disc.centre,
                 .forward = direction(state.heading),
                 .radius = disc.radius,
                 .colour = run.colour_of(id)});
  });
  for_each_seen(BodyKind::Ball, [&](BodyId, const Disc& disc, const BodyState&) {
    paint_ball(painter, disc, run.frame.snapshot.scene.ball_motion.height);
  });
}

}  // namespace omnipitch::viewer
