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
  void set_picture(const Picture& picture);

  /// Adds each place where the target's marker shows to `found`. `hint` is where it may be: that
  /// finds a top whose colours have run into its neighbours'. Look for tops before spots, as a
  /// patch of colour on a top is no ball.
  void find(const Target& target, std::optional<Detection> hint, std::vector<Detection>& found);

  [[nodiscard]] const CameraModel& camera_model() const { return camera_model_; }
  /// Nothing without a depth camera.
  [[nodiscard]] const std::optional<PointCloud>& point_cloud() const { return point_cloud_; }

 private:
  [[nodiscard]] PlaneView view_at(double height) {
    return {*picture_, classifier_, camera_model_, height};
  }
  [[nodiscard]] std::optional<double> height_of(const Target& target, Vec2 pixel) const;
  [[nodiscard]] std::optional<Detection> measure(const Target& target, const Blob& blob,
                                                 std::span<const Detection> known);
  [[nodiscard]] std::optional<Detection> measure_spot(const PlaneView& view, const Spot& spot,
                                                      const Blob& blob) const;

  CameraModel camera_model_;
  ColourClassifier classifier_;
  BlobFinder blob_finder_;
  std::optional<PointCloud> point_cloud_;
  const Picture* picture_ = nullptr;
  std::span<const Blob> blobs_;
  std::vector<Disc> tops_;  // in pixels: the coloured part of each that was found in this picture
};

}  // namespace omnipitch::bridge
