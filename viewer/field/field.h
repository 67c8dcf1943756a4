#pragma once

#include "omnipitch/viewer/feed/history.h"
#include "omnipitch/viewer/field/layers.h"
#include "omnipitch/viewer/field/painter.h"

namespace omnipitch::viewer {

/// What is painted. Its parts come from outside, and need not fit one another.
struct Subject {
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
  [[nodiscard]] const Seat* seat_of(BodyId id) const;
  [[nodiscard]] Colour colour_of(BodyId id) const;
  /// The events up to now.
  [[nodiscard]] std::span<const Event> past_events() const;
};

/// How it is painted.
struct Look {
  double trail = 0.0;  // s
  bool names = false;
  bool velocities = false;
  LayerChoice layers;
  std::optional<BodyId> selected;
  std::optional<BodyId> hovered;
  std::optional<BodyId> driven;
};

/// Paints into the current panel. False if there were more drawings than it could take.
bool paint_field(const Camera& camera, const Subject& subject, const Look& look);

// Its stages, from the ground up.
void paint_floor(Pen& pen, const Pitch& pitch, double grid);
void paint_walls(Pen& pen, const World& world);
void paint_referee_marks(Pen& pen, const Subject& subject);
void paint_trails(Pen& pen, const Subject& subject, const Look& look);
void paint_tasks(Pen& pen, const Subject& subject, const Look& look);
void paint_drawings(Pen& pen, const Subject& subject, const Look& look);
void paint_bodies(Pen& pen, const Subject& subject);
void paint_drawn_text(Pen& pen, const Subject& subject, const Look& look);
void paint_annotations(Pen& pen, const Subject& subject, const Look& look);

/// With goals the floor is a carpet; without, it is a dark grid.
[[nodiscard]] inline bool has_goals(const Pitch& pitch) { return pitch.goal_width > 0.0; }
/// In m: a power of ten.
[[nodiscard]] double grid_spacing(const Camera& camera);
/// In m. Bodies are drawn to scale, unless they would then be too small to see.
[[nodiscard]] double shown_radius(const Pen& pen, const Body& body);

}  // namespace omnipitch::viewer
