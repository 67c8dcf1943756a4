#pragma once

#include "omnipitch/viewer/common/appearance.h"
#include "omnipitch/viewer/feed/history.h"
#include "omnipitch/viewer/field/layers.h"
#include "omnipitch/viewer/field/painter.h"

namespace omnipitch::viewer {

/// References to the run that is shown. They come from a file or a server, and may be inconsistent.
struct RunView {
  const World& world;
  const Frame& frame;
  std::span<const Seat> seats;
  std::span<const Event> events;  // of the run, in order of time
  const History* history = nullptr;

  [[nodiscard]] double time() const { return frame.snapshot.scene.time; }
  /// Null for a body that is unknown, or not on the field.
  [[nodiscard]] const BodyState* state_of(BodyId id) const;
  [[nodiscard]] Task task_of(BodyId id) const {
    return id < frame.tasks.size() ? frame.tasks[id] : Task{};
  }
  [[nodiscard]] Progress progress_of(BodyId id) const {
    return id < frame.progress.size() ? frame.progress[id] : Progress{};
  }
  /// Null for a body without one.
  [[nodiscard]] const Seat* seat_of(BodyId id) const { return find_seat(seats, id); }
  [[nodiscard]] Colour colour_of(BodyId id) const { return seated_colour(world, seats, id); }
  /// The events up to now.
  [[nodiscard]] std::span<const Event> past_events() const;
};

/// What the user has chosen to see.
struct DisplayOptions {
  double trail = 0.0;  // s
  bool names = false;
  bool velocities = false;
  bool scans = true;
  LayerFilter layers;
  std::optional<BodyId> selected;
  std::optional<BodyId> hovered;
  std::optional<BodyId> driven;
};

/// Paints into the current panel. False if there were more drawings than it could take.
bool paint_field(const Camera& camera, const RunView& run, const DisplayOptions& display);

// The viewer's own marks, from bottom to top. The bodies go between the drawings and their text.
void paint_referee_marks(Painter& painter, const RunView& run);
void paint_trails(Painter& painter, const RunView& run, const DisplayOptions& display);
void paint_tasks(Painter& painter, const RunView& run, const DisplayOptions& display);
void paint_drawings(Painter& painter, const RunView& run, const DisplayOptions& display);
void paint_drawn_text(Painter& painter, const RunView& run, const DisplayOptions& display);
void paint_annotations(Painter& painter, const RunView& run, const DisplayOptions& display);

}  // namespace omnipitch::viewer
