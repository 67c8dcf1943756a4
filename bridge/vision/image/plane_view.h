#pragma once

#include "omnipitch/bridge/camera/camera_model.h"
#include "omnipitch/bridge/vision/image/blobs.h"

namespace omnipitch::bridge {

/// A picture, projected onto a level plane. With the plane at a marker's height, that corrects for
/// parallax.
struct PlaneView {
  const Picture& picture;
  ColourClassifier& classifier;
  const CameraModel& camera_model;
  double height;  // m

  [[nodiscard]] Vec2 pixel_of(Vec2 place) const {
    return camera_model.pixel_of(above(place, height));
  }
  [[nodiscard]] ColourId colour_at(Vec2 place) const {
    return classifier.colour_at(picture, pixel_of(place));
  }
  /// In m.
  [[nodiscard]] double pixel_size(Vec2 place) const {
    return camera_model.pixel_size(above(place, height));
  }

  [[nodiscard]] Vec2 position_of(const Blob& blob) const {
    return camera_model.position_of(blob.centre, height);
  }
  /// The blob's area over that of a disc.
  [[nodiscard]] double share_of_disc(const Blob& blob, double radius) const {
    return blob.area * square(pixel_size(position_of(blob)) / radius) / pi;
  }
};

}  // namespace omnipitch::bridge
