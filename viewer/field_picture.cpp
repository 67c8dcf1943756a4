#include "omnipitch/viewer/field_picture.h"

#include <fmt/core.h>

#include "omnipitch/core/error.h"
#include "omnipitch/viewer/field/field.h"
#include "omnipitch/viewer/gui/rasteriser.h"
#include "omnipitch/viewer/gui/widgets.h"

namespace omnipitch::viewer {

struct FieldPicture::State {
  Gui gui{1.0};
  Image image;
};

FieldPicture::FieldPicture(int width, int height) : state_(std::make_unique<State>()) {
  if (std::min(width, height) < smallest_image_side ||
      std::max(width, height) > largest_image_side) {
    throw InputError(fmt::format("a picture of {} x {} pixels; expected sides from {} to {}", width,
                                 height, smallest_image_side, largest_image_side));
  }
  state_->image.resize(width, height);
}

FieldPicture::~FieldPicture() = default;

const Image& FieldPicture::draw(const World& world, const Frame& frame) {
  auto& [gui, image] = *state_;
  const Box all{.high = {static_cast<double>(image.width), static_cast<double>(image.height)}};
  gui.begin_frame(all.size());
  {
    const Panel panel("field", all, palette::backdrop);
    Camera camera;
    camera.frame(world.bounds(), all);
    paint_field(camera, {.world = world, .frame = frame}, {});
  }
  rasterise(gui.end_frame(), gui.atlas(), image);
  return image;
}

}  // namespace omnipitch::viewer
