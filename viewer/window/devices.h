#pragma once

#include "omnipitch/viewer/input/input.h"

union SDL_Event;

namespace omnipitch::viewer {

/// Turns SDL's keyboard, mouse and game controllers into `Input`.
class Devices {
 public:
  /// All that happened since the last call, but at most one change of a mouse button: the rest
  /// waits for the next frame, so that no click is lost, however slow the frames are.
  [[nodiscard]] const Input& read(double pointer_scale);

  /// Whether the last `read` found anything at all.
  [[nodiscard]] bool was_active() const { return was_active_; }

 private:
  void take(const SDL_Event& event, double pointer_scale);
  void take_key(const SDL_Event& event);

  Input input_;
  bool was_active_ = false;
};

}  // namespace omnipitch::viewer
