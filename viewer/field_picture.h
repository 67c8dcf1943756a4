#pragma once

#include <memory>

#include "omnipitch/core/model/frame.h"
#include "omnipitch/viewer/gui/image.h"

namespace omnipitch::viewer {

/// The whole field as pixels, without a window, a display or SDL.
/// Dear ImGui has global state, so only one thread of a process may draw at a time.
class FieldPicture {
 public:
  /// In pixels. Throws `InputError` for a side outside the limits in image.h.
  FieldPicture(int width, int height);
  ~FieldPicture();

  /// Valid until the next call. Of the frame, only `snapshot.scene` has to be filled in.
  [[nodiscard]] const Image& draw(const World& world, const Frame& frame);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace omnipitch::viewer
