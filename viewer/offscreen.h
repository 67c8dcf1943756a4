#pragma once

#include "omnipitch/viewer/app.h"
#include "omnipitch/viewer/gui/image.h"

namespace omnipitch::viewer {

struct ScreenSize {
  int width = 1440;  // points
  int height = 900;
  std::optional<double> scale;  // pixels in a point; by default the screen's own, or 1
};

/// The viewer's screen as an image, without a display.
class Offscreen {
 public:
  /// Throws `InputError` if the image would be too large.
  explicit Offscreen(const ScreenSize& size);

  /// Valid until the next call.
  const Image& draw(App& app, const Input& input = {}, double seconds = 0.0);

 private:
  Gui gui_;
  Image image_;
  bool is_laid_out_ = false;
};

}  // namespace omnipitch::viewer
