#include "omnipitch/viewer/field/field.h"

namespace omnipitch::viewer {

const BodyState* Subject::state_of(BodyId id) const {
  const std::vector<BodyState>& states = frame.snapshot.scene.bodies;
  if (id >= states.size() || id >= world.body_count()) return nullptr;
  return states[id].present && is_finite(states[id].position) ? &states[id] : nullptr;
}

const Seat* Subject::seat_of(BodyId id) const {
  // Seats are in the order of their bodies.
  const auto next = std::partition_point(seats.begin(), seats.end(),
                                         [id](const Seat& seat) { return seat.first <= id; });
  return next != seats.begin() && next[-1].owns(id) ? &next[-1] : nullptr;
}

Colour Subject::colour_of(BodyId id) const {
  const Body& body = world.bodies[id];
  if (body.kind == BodyKind::Ball) return palette::ball;
  if (body.team != Team::None) return palette::of(body.team);
  if (const Seat* seat = seat_of(id); seat != nullptr && seat->is_human()) return palette::human;
  if (body.kind == BodyKind::Obstacle) return palette::obstacle;
  return palette::robots[id % palette::robots.size()];
}

std::span<const Event> Subject::past_events() const {
  const double now = time() + world.dt() / 2;
  return {events.begin(),
          std::partition_point(events.begin(), events.end(),
                               [now](const Event& event) { return event.time <= now; })};
}

bool paint_field(const Camera& camera, const Subject& subject, const Look& look) {
  Pen pen(camera);
  paint_floor(pen, subject.world.pitch, grid_spacing(camera));
  paint_referee_marks(pen, subject);
  paint_walls(pen, subject.world);

  // However much there is of one thing, there is ink for the next.
  pen.refill();
  paint_trails(pen, subject, look);
  pen.refill();
  paint_tasks(pen, subject, look);
  pen.refill();
  paint_drawings(pen, subject, look);
  bool is_complete = !pen.is_dry();
  pen.refill();
  paint_bodies(pen, subject);
  pen.refill();
  paint_drawn_text(pen, subject, look);
  is_complete = is_complete && !pen.is_dry();
  pen.refill();
  paint_annotations(pen, subject, look);
  return is_complete;
}

}  // namespace omnipitch::viewer
