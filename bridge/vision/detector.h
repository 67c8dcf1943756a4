#pragma once

#include "omnipitch/bridge/vision/markers/marker_search.h"
#include "omnipitch/bridge/vision/vision_config.h"

namespace omnipitch::bridge {

/// Finds markers in single pictures. It knows nothing of motion or of which target is which.
class Detector {
 public:
  Detector(const VisionConfig& config, std::span<const Target> targets);

  /// Call once for each picture, which must last while `find` is used.
  void set_picture(const Picture& picture);

  /// Adds each place where the target's marker shows to `found`. `hint` is where it is predicted.
  /// Look for robots' tops first, as a patch of colour on a top is no ball.
  void find(const Target& target, std::optional<Detection> hint, std::vector<Detection>& found);

  /// What the last `find` turned down.
  [[nodiscard]] std::span<const NearMiss> near_misses() const { return near_misses_; }

  /// The most telling of those.
  [[nodiscard]] NearMiss nearest_miss() const;

  /// Its lens is scaled to the size of the pictures.
  [[nodiscard]] const CameraModel& camera_model() const { return camera_model_; }
  /// Nothing without a depth camera.
  [[nodiscard]] const std::optional<PointCloud>& point_cloud() const { return point_cloud_; }

 private:
  Lens lens_;  // as the file has it
  CameraPose pose_;
  double marker_width_ = 0.0;  // m, of the largest
  CameraModel camera_model_;
  ColourClassifier classifier_;
  BlobFinder blob_finder_;
  std::optional<PointCloud> point_cloud_;
  TagCache tags_;
  std::vector<NearMiss> near_misses_;
  const Picture* picture_ = nullptr;
  std::span<const Blob> blobs_;
  std::vector<Disc> masks_;  // in pixels: the robots' tops that were found in this picture
};

}  // namespace omnipitch::bridge
