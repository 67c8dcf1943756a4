#include "omnipitch/viewer/field/field.h"

// The marks of the referee, of travel and of the agents.
namespace omnipitch::viewer {
namespace {

/// With more, lines to their goals would be a thicket.
constexpr std::size_t most_guided_bodies = 12;
constexpr std::size_t crowd_size = 100;
constexpr double crowd_trail = 0.6;  // s
constexpr double ball_trail_share = 0.6;

void paint_shape(Pen& pen, const Shape& shape) {
  if (shape.points.empty()) return;
  const double width = pen.points(1.5);
  const Disc disc{shape.points[0], shape.radius};
  switch (shape.kind) {
    case ShapeKind::Path: pen.path(shape.points, shape.colour, width); break;
    case ShapeKind::Area: pen.area(shape.points, shape.colour); break;
    case ShapeKind::Circle: pen.circle(disc, shape.colour, width); break;
    case ShapeKind::Disc: pen.disc(disc, shape.colour); break;
    case ShapeKind::Text: break;  // it lies over the bodies
  }
}

/// Text that would lie on a body is lifted to just above it.
void paint_text(Pen& pen, const Subject& subject, const Shape& shape) {
  if (shape.kind != ShapeKind::Text || shape.points.empty() || pen.is_dry()) return;
  Vec2 place = shape.points[0];
  const BodyId bodies = subject.world.bodies.size() <= crowd_size ? subject.world.body_count() : 0;
  for (BodyId id = 0; id < bodies; ++id) {
    const BodyState* state = subject.state_of(id);
    const double radius = shown_radius(pen, subject.world.bodies[id]);
    if (state == nullptr || !(distance(state->position, shape.points[0]) < radius)) continue;
    place.y = state->position.y + radius + pen.points(13);
  }
  pen.label(place, shape.text,
            {.face = Face::Caption, .colour = shape.colour, .align = Align::Centre});
}

template <class Paint>
void for_each_shown_shape(const Subject& subject, const Look& look, Paint paint) {
  // While a robot is selected, the other seats' drawings step aside.
  const Seat* chosen = look.selected ? subject.seat_of(*look.selected) : nullptr;
  for (const SeatDrawing& drawing : subject.frame.drawings) {
    const bool is_another = chosen != nullptr && !chosen->is_human() &&
                            chosen - subject.seats.data() != std::ptrdiff_t{drawing.seat};
    if (is_another) continue;
    for (const Layer& layer : drawing.canvas.layers) {
      if (!look.layers.shows({team_of(drawing, subject.seats), layer.name})) continue;
      for (const Shape& shape : layer.shapes) paint(shape);
    }
  }
}

void paint_goal_mark(Pen& pen, const Disc& mark, Colour colour) {
  pen.disc(mark, faded(colour, 0.14));
  pen.circle(mark, faded(colour, 0.85), pen.points(1.3));
  pen.disc({mark.centre, pen.points(2)}, colour);
}

}  // namespace

void paint_referee_marks(Pen& pen, const Subject& subject) {
  const MatchState& match = subject.frame.match;
  const BodyState* ball = subject.world.ball ? subject.state_of(*subject.world.ball) : nullptr;
  if (ball == nullptr || match.ball_in_play || match.play == Play::Halt) return;

  const Colour colour = match.team == Team::None ? palette::white : palette::of(match.team);
  const Disc zone{ball->position, match.limits.ball_distance};
  const bool is_placing = match.play == Play::BallPlacement && match.spot;
  pen.capsule({zone.centre, is_placing ? *match.spot : zone.centre}, zone.radius,
              faded(colour, 0.1));
  if (is_placing) {
    pen.dashes(*match.spot, zone.centre, faded(colour, 0.6), pen.points(1.3));
    paint_goal_mark(pen, {*match.spot, match.limits.placement_tolerance}, colour);
  } else {
    pen.circle(zone, faded(colour, 0.45), pen.points(1));
  }
}

void paint_trails(Pen& pen, const Subject& subject, const Look& look) {
  if (subject.history == nullptr || look.trail <= 0) return;
  const bool is_crowd = subject.world.bodies.size() > crowd_size;
  std::vector<Vec2> places;
  for (BodyId id = 0; id < subject.world.body_count(); ++id) {
    const BodyState* state = subject.state_of(id);
    if (state == nullptr) continue;
    const Body& body = subject.world.bodies[id];
    const bool is_ball = body.kind == BodyKind::Ball;
    double seconds =
        is_crowd && look.selected != id ? std::min(look.trail, crowd_trail) : look.trail;
    if (is_ball) seconds *= ball_trail_share;

    places.assign(1, state->position);
    subject.history->trace_back(id, subject.time(), seconds, places);
    const double width = std::min(shown_radius(pen, body), pen.points(3.5));
    pen.trail(places, faded(subject.colour_of(id), is_ball ? 0.95 : 0.55), width);
  }
}

void paint_tasks(Pen& pen, const Subject& subject, const Look& look) {
  const auto has_task = [](const Task& task) { return task.goal || task.target; };
  const auto travellers =
      static_cast<std::size_t>(std::ranges::count_if(subject.frame.tasks, has_task));
  for (BodyId id = 0; id < subject.world.body_count(); ++id) {
    const BodyState* state = subject.state_of(id);
    const Task task = subject.task_of(id);
    const BodyState* target = task.target ? subject.state_of(*task.target) : nullptr;
    if (state == nullptr || (!task.goal && target == nullptr)) continue;

    const Colour colour = subject.colour_of(id);
    const Body& body = subject.world.bodies[task.goal ? id : *task.target];
    const Disc mark{task.goal ? *task.goal : target->position,
                    shown_radius(pen, body) + pen.points(4)};
    const bool is_singled_out = look.selected == id || look.hovered == id;
    if (travellers > crowd_size && !is_singled_out) {
      const Vec2 half = Vec2{1, 1} * pen.points(1);
      pen.rectangle(mark.centre - half, mark.centre + half, faded(colour, 0.45));
      continue;
    }
    if (travellers <= most_guided_bodies || is_singled_out) {
      pen.dashes(mark.centre, state->position, faded(colour, 0.25), pen.points(1));
    }
    paint_goal_mark(pen, mark, colour);
  }
}

void paint_drawings(Pen& pen, const Subject& subject, const Look& look) {
  for_each_shown_shape(subject, look, [&](const Shape& shape) { paint_shape(pen, shape); });
}

void paint_drawn_text(Pen& pen, const Subject& subject, const Look& look) {
  for_each_shown_shape(subject, look, [&](const Shape& shape) { paint_text(pen, subject, shape); });
}

}  // namespace omnipitch::viewer
