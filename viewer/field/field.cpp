#include "omnipitch/viewer/field/field.h"

namespace omnipitch::viewer {

const BodyState* RunView::state_of(BodyId id) const {
  const std::vector<BodyState>& states = frame.snapshot.scene.bodies;
  if (id >= states.size() || id >= world.body_count()) return nullptr;
  return states[id].present && is_finite(states[id].position) ? &states[id] : nullptr;
}

const Seat* RunView::seat_of(BodyId id) const {
  // Seats are in the order of their bodies.
  const auto next = std::partition_point(seats.begin(), seats.end(),
                                         [id](const Seat& seat) { return seat.first <= id; });
  return next != seats.begin() && next[-1].owns(id) ? &next[-1] : nullptr;
}

Colour RunView::colour_of(BodyId id) const {
  const Body& body = world.bodies[id];
  if (body.kind == BodyKind::Ball) return palette::ball;
  if (body.team != Team::None) return palette::of(body.team);
  if (const Seat* seat = seat_of(id); seat != nullptr && seat->is_human()) return palette::human;
  if (body.kind == BodyKind::Obstacle) return palette::obstacle;
  return palette::robots[id % palette::robots.size()];
}

std::span<const Event> RunView::past_events() const {
  const double now = time() + world.dt() / 2;
  return {events.begin(),
          std::partition_point(events.begin(), events.end(),
                               [now](const Event& event) { return event.time <= now; })};
}

bool paint_field(const Camera& camera, const RunView& run, const DisplayOptions& display) {
  Painter painter(camera);
  paint_floor(painter, run.world.pitch, grid_spacing(camera));
  paint_referee_marks(painter, run);
  paint_walls(painter, run.world);

  // Each stage has a budget of its own, so that a flood in one cannot hide the next.
  painter.reset_budget();
  paint_trails(painter, run, display);
  painter.reset_budget();
  paint_tasks(painter, run, display);
  painter.reset_budget();
  paint_drawings(painter, run, display);
  bool is_complete = !painter.is_over_budget();
  painter.reset_budget();
  paint_bodies(painter, run);
  painter.reset_budget();
  paint_drawn_text(painter, run, display);
  is_complete = is_complete && !painter.is_over_budget();
  painter.reset_budget();
  paint_annotations(painter, run, display);
  return is_complete;
}

}  // namespace omnipitch::viewer
