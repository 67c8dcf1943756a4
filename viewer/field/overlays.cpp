#include "omnipitch/viewer/field/field.h"

// The referee's marks, trails, goals and the agents' drawings.
namespace omnipitch::viewer {
namespace {

/// With more, lines to their goals would clutter the field.
constexpr std::size_t most_guided_bodies = 12;
constexpr std::size_t crowd_size = 100;
constexpr double crowd_trail = 0.6;  // s
constexpr double ball_trail_share = 0.6;

/// Text that would lie on a body is lifted to just above it.
void paint_text(Painter& painter, const RunView& run, const Shape& shape) {
  if (shape.kind != ShapeKind::Text || shape.points.empty() || painter.is_over_budget()) return;
  Vec2 place = shape.points[0];
  const BodyId bodies = run.world.bodies.size() <= crowd_size ? run.world.body_count() : 0;
  for (BodyId id = 0; id < bodies; ++id) {
    const BodyState* state = run.state_of(id);
    const double radius = drawn_radius(run.world.bodies[id], painter.points(1));
    if (state == nullptr || !(distance(state->position, shape.points[0]) < radius)) continue;
    place.y = state->position.y + radius + painter.points(13);
  }
  painter.label(place, shape.text,
                {.font = Font::Caption, .colour = shape.colour, .align = Align::Centre});
}

template <class Paint>
void for_each_shown_shape(const RunView& run, const DisplayOptions& display, Paint paint) {
  // While a robot is selected, the other seats' drawings are hidden.
  const Seat* chosen = display.selected ? run.seat_of(*display.selected) : nullptr;
  for (const SeatDrawing& drawing : run.frame.drawings) {
    const bool is_another = chosen != nullptr && !chosen->is_human() &&
                            chosen - run.seats.data() != std::ptrdiff_t{drawing.seat};
    if (is_another) continue;
    for (const Layer& layer : drawing.canvas.layers) {
      if (!display.layers.shows({team_of(drawing, run.seats), layer.name})) continue;
      for (const Shape& shape : layer.shapes) paint(shape);
    }
  }
}

}  // namespace

void paint_referee_marks(Painter& painter, const RunView& run) {
  const MatchState& match = run.frame.match;
  const BodyState* ball = run.world.ball ? run.state_of(*run.world.ball) : nullptr;
  if (ball == nullptr) return;

  painter.paint(draw_referee_marks(match, ball->position, painter.draw_options()));
  if (match.play == Play::BallPlacement && match.spot) {
    painter.dashes(*match.spot, ball->position, faded(colour_of_play(match), 0.6),
                   painter.points(1.3));
  }
}

void paint_trails(Painter& painter, const RunView& run, const DisplayOptions& display) {
  if (run.history == nullptr || display.trail <= 0) return;
  const bool is_crowd = run.world.bodies.size() > crowd_size;
  std::vector<Vec2> places;
  for (BodyId id = 0; id < run.world.body_count(); ++id) {
    const BodyState* state = run.state_of(id);
    if (state == nullptr) continue;
    const Body& body = run.world.bodies[id];
    const bool is_ball = body.kind == BodyKind::Ball;
    double seconds =
        is_crowd && display.selected != id ? std::min(display.trail, crowd_trail) : display.trail;
    if (is_ball) seconds *= ball_trail_share;

    places.assign(1, state->position);
    run.history->trace_back(id, run.time(), seconds, places);
    const double width = std::min(drawn_radius(body, painter.points(1)), painter.points(3.5));
    painter.trail(places, faded(run.colour_of(id), is_ball ? 0.95 : 0.55), width);
  }
}

void paint_tasks(Painter& painter, const RunView& run, const DisplayOptions& display) {
  const auto has_task = [](const Task& task) { return task.goal || task.target; };
  const auto robots_with_tasks =
      static_cast<std::size_t>(std::ranges::count_if(run.frame.tasks, has_task));
  for (BodyId id = 0; id < run.world.body_count(); ++id) {
    const BodyState* state = run.state_of(id);
    const Task task = run.task_of(id);
    const BodyState* target = task.target ? run.state_of(*task.target) : nullptr;
    if (state == nullptr || (!task.goal && target == nullptr)) continue;

    const Colour colour = run.colour_of(id);
    const Body& body = run.world.bodies[task.goal ? id : *task.target];
    const Disc mark{task.goal ? *task.goal : target->position,
                    goal_mark_radius(body, painter.points(1))};
    const bool is_highlighted = display.selected == id || display.hovered == id;
    if (robots_with_tasks > crowd_size && !is_highlighted) {
      const Vec2 half = Vec2{1, 1} * painter.points(1);
      painter.rectangle(mark.centre - half, mark.centre + half, faded(colour, 0.45));
      continue;
    }
    if (robots_with_tasks <= most_guided_bodies || is_highlighted) {
      painter.dashes(mark.centre, state->position, faded(colour, 0.25), painter.points(1));
    }
    const DrawOptions options = painter.draw_options();
    painter.paint(task.goal ? draw_goal(body, task, colour, options)
                            : draw_goal_mark(mark, colour, options));
  }
}

void paint_drawings(Painter& painter, const RunView& run, const DisplayOptions& display) {
  const ShapeStyle style{.width = painter.points(1.5)};
  for_each_shown_shape(run, display, [&](const Shape& shape) {
    if (shape.kind != ShapeKind::Text) painter.paint(shape, style);
  });
}

void paint_drawn_text(Painter& painter, const RunView& run, const DisplayOptions& display) {
  for_each_shown_shape(run, display, [&](const Shape& shape) { paint_text(painter, run, shape); });
}

}  // namespace omnipitch::viewer
