#include "omnipitch/viewer/field/field.h"

namespace omnipitch::viewer {

const BodyState* RunView::state_of(BodyId id) const {
  const std::vector<BodyState>& states = frame.snapshot.scene.bodies;
  if (id >= states.size() || id >= world.body_count()) return nullptr;
  return states[id].present && is_finite(states[id].position) ? &states[id] : nullptr;
}

std::span<const Event> RunView::past_events() const {
  const double now = time() + world.dt() / 2;
  return {events.begin(),
          std::partition_point(events.begin(), events.end(),
                               [now](const Event& event) { return event.time <= now; })};
}

bool paint_field(const Camera& camera, const RunView& run, const DisplayOptions& display) {
  Painter painter(camera);
  std::vector<Colour> colours(run.world.body_count());
  for (BodyId id = 0; id < run.world.body_count(); ++id) colours[id] = run.colour_of(id);
  DrawOptions options = painter.draw_options();
  options.body_colours = colours;

  painter.paint(draw_field(run.world, options));

  // Each stage has a budget of its own, so that a flood in one cannot hide the next.
  painter.reset_budget();
  if (display.scans) {
    // While a robot with a lidar is selected, the others' scans are hidden.
    const bool is_chosen = display.selected && run.state_of(*display.selected) != nullptr &&
                           has_lidar(run.world, *display.selected);
    painter.paint(draw_scans(run.world, run.frame.snapshot.scene, options,
                             is_chosen ? display.selected : std::nullopt));
    painter.reset_budget();
  }
  paint_referee_marks(painter, run);
  paint_trails(painter, run, display);
  painter.reset_budget();
  paint_tasks(painter, run, display);
  painter.reset_budget();
  paint_drawings(painter, run, display);
  bool is_complete = !painter.is_over_budget();
  painter.reset_budget();
  painter.paint(draw_bodies(run.world, run.frame.snapshot, options));
  painter.reset_budget();
  paint_drawn_text(painter, run, display);
  is_complete = is_complete && !painter.is_over_budget();
  painter.reset_budget();
  paint_annotations(painter, run, display);
  return is_complete;
}

}  // namespace omnipitch::viewer
