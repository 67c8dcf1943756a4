#pragma once

#include "omnipitch/viewer/feed/feed.h"
#include "omnipitch/viewer/field/field.h"
#include "omnipitch/viewer/input/input.h"

namespace omnipitch::viewer {

/// The feed, and all that the user has chosen about it. Keys, panels and the pointer act on it.
struct ViewerState {
  Feed& feed;
  DisplayOptions display;
  Camera camera;
  double trail = 0.0;  // s, while trails are on
  std::optional<BodyId> followed;
  bool shows_sidebar = true;
  bool shows_help = false;
  bool has_all_drawings = true;

  /// The feed must be showing something.
  [[nodiscard]] RunView run_view() const;
  [[nodiscard]] bool is_recording() const { return feed.state().length.has_value(); }
  /// Whether bodies and goals can be moved by hand.
  [[nodiscard]] bool can_intervene() const;

  void select(std::optional<BodyId> body);
  /// Seeks to shortly before the event.
  void seek_event(const Event& event);
  /// The window and the mouse tool handle their own actions.
  void perform(Action action, bool is_shifted = false);

 private:
  void move_in_time(Action action, bool is_shifted);
  void change_speed(bool faster);
  void skip_to_event(bool forwards);
  void select_neighbour(bool forwards);
  void toggle_following();
};

}  // namespace omnipitch::viewer
