#pragma once

#include "omnipitch/bridge/vision/image/plane_view.h"
#include "omnipitch/bridge/vision/image/point_cloud.h"
#include "omnipitch/bridge/vision/image/tag_cache.h"
#include "omnipitch/bridge/vision/markers/marker.h"

namespace omnipitch::bridge {

/// One picture, and what the detector has worked out from it so far.
struct SegmentedPicture {
  const Picture& picture;
  const CameraModel& camera_model;
  ColourClassifier& classifier;
  std::span<const Blob> blobs;
  const std::optional<PointCloud>& point_cloud;  // nothing without a depth camera
  std::vector<Disc>& masks;                      // in pixels: the robots' tops found so far
  TagCache& tags;
  std::vector<NearMiss>& near_misses;  // of the current search
};

/// The search for one target's marker in one picture: all that a marker's `detect` can use.
class MarkerSearch {
 public:
  /// Keeps the references, and adds to `found`.
  MarkerSearch(const SegmentedPicture& input, const Target& target, std::optional<Detection> hint,
               std::vector<Detection>& found)
      : input_(input), target_(target), hint_(hint), found_(found) {}

  [[nodiscard]] const Picture& picture() const { return input_.picture; }
  [[nodiscard]] std::span<const Blob> blobs() const { return input_.blobs; }
  [[nodiscard]] PlaneView view_at(double height) const {
    return {input_.picture, input_.classifier, input_.camera_model, height};
  }

  [[nodiscard]] const ColourClassifier& classifier() const { return input_.classifier; }
  [[nodiscard]] TagCache& tags() const { return input_.tags; }

  /// Where the tracker predicts the target.
  [[nodiscard]] const std::optional<Detection>& hint() const { return hint_; }

  /// The marker's height in m, if it is at `pixel`: from the file, or else from depth.
  [[nodiscard]] std::optional<double> height_at(Vec2 pixel) const;

  /// Whether this marker was already found within its radius of `position`.
  [[nodiscard]] bool is_found(Vec2 position) const;
  /// Whether `pixel` lies on a robot's top that was found before.
  [[nodiscard]] bool is_masked(Vec2 pixel) const;

  /// Keeps the detection, unless it is empty or a duplicate.
  void add(const std::optional<Detection>& detection);

  /// Keeps a patch of a top from being taken for a ball or a mark.
  void mask(const Blob& blob) { input_.masks.push_back({blob.centre, blob.width / 2}); }

  /// Notes why what is at `pixel` is not the marker, for the user to be told.
  void reject(MissReason reason, std::optional<Vec2> pixel) {
    input_.near_misses.push_back({reason, pixel});
  }

  /// Whether `share` of the expected size is from `least` to `most`. If not, it rejects `pixel`.
  [[nodiscard]] bool accept_size(Vec2 pixel, double share, double least, double most);

 private:
  const SegmentedPicture& input_;
  const Target& target_;
  std::optional<Detection> hint_;
  std::vector<Detection>& found_;
};

}  // namespace omnipitch::bridge
