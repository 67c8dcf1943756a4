#pragma once

#include "omnipitch/bridge/vision/image/blobs.h"

namespace omnipitch::bridge {

/// A marker as one picture shows it.
struct Detection {
  Vec2 position;         // m
  double heading = 0.0;  // rad; 0 for a spot
  double height = 0.0;   // m
};

/// A picture, read as if all in it lay at one height. That is the correction for a marker's height.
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
