#pragma once

#include "omnipitch/bridge/vision/image/plane_view.h"
#include "omnipitch/bridge/vision/image/point_cloud.h"

namespace omnipitch::bridge {

/// Of the disc that a marker covers, in m.
[[nodiscard]] double radius_of(const Marker& marker);

/// Finds markers in single pictures. It knows nothing of motion or of who is who.
class Detector {
 public:
  Detector(const BridgeConfig& config, std::span<const Target> targets);

  /// Call once for each picture, which must last while `find` is used.
  void look(const Picture& picture);

  /// Adds each place where the target's marker shows to `found`. `hint` is where it may be: that
  /// finds a top whose colours have run into its neighbours'. Look for tops before spots, as a
  /// patch of colour on a top is no ball.
  void find(const Target& target, std::optional<Sighting> hint, std::vector<Sighting>& found);

  [[nodiscard]] const Optics& optics() const { return optics_; }
  /// Nothing without a depth camera.
  [[nodiscard]] const std::optional<Relief>& relief() const { return relief_; }

 private:
  [[nodiscard]] LevelView view_at(double height) { return {*picture_, palette_, optics_, height}; }
  [[nodiscard]] std::optional<double> height_of(const Target& target, Vec2 pixel) const;
  [[nodiscard]] std::optional<Sighting> measure(const Target& target, const Blob& blob,
                                                std::span<const Sighting> known);
  [[nodiscard]] std::optional<Sighting> measure_spot(const LevelView& view, const Spot& spot,
                                                     const Blob& blob) const;

  Optics optics_;
  Palette palette_;
  BlobFinder blob_finder_;
  std::optional<Relief> relief_;
  const Picture* picture_ = nullptr;
  std::span<const Blob> blobs_;
  std::vector<Disc> tops_;  // in pixels: the coloured part of each that was found in this picture
};

}  // namespace omnipitch::bridge
