#include "omnipitch/bridge/vision/detector.h"

#include <algorithm>

namespace omnipitch::bridge {
namespace {

std::vector<ColourId> colours_of(std::span<const Target> targets) {
  std::vector<ColourId> colours;
  for (const Target& target : targets) {
    colours.insert(colours.end(), target.marker.colours.begin(), target.marker.colours.end());
  }
  return colours;
}

void find_reported(const Target& target, std::span<const ReportedPose> reports,
                   std::vector<Detection>& found) {
  for (const ReportedPose& report : reports) {
    const bool is_target =
        report.team == Team::None
            ? target.marker.role == MarkerRole::Ball
            : target.marker.league_id == LeagueId{.team = report.team, .number = report.number};
    if (!is_target) continue;
    found.push_back({.position = report.position,
                     .heading = report.heading,
                     .height = target.height.value_or(0.0)});
  }
}

}  // namespace

Detector::Detector(const VisionConfig& config, std::span<const Target> targets)
    : lens_(config.camera.lens),
      pose_(config.camera.pose),
      camera_model_(config.camera.lens, config.camera.pose),
      classifier_(config.colours, colours_of(targets)) {
  if (config.camera.depth) point_cloud_.emplace(camera_model_, *config.camera.depth);
  for (const Target& target : targets)
    marker_width_ = std::max(marker_width_, 2 * target.marker.radius);
}

void Detector::set_picture(const Picture& picture) {
  picture_ = &picture;
  if (picture.reports) return;
  if (picture.width != camera_model_.lens().width || picture.height != camera_model_.lens().height)
    camera_model_ = CameraModel(lens_.scaled_to(picture.width, picture.height), pose_);
  tags_.set_picture(picture);
  if (!classifier_.wanted().empty()) {
    const Vec2 middle = camera_model_.position_of(camera_model_.lens().centre, 0.0);
    classifier_.adapt(picture);
    blobs_ = blob_finder_.find(picture, classifier_,
                               marker_width_ / camera_model_.pixel_size(above(middle, 0.0)));
  }
  if (point_cloud_) point_cloud_->update(picture);
  masks_.clear();
}

void Detector::find(const Target& target, std::optional<Detection> hint,
                    std::vector<Detection>& found) {
  near_misses_.clear();
  if (picture_->reports) return find_reported(target, *picture_->reports, found);
  const SegmentedPicture input{.picture = *picture_,
                               .camera_model = camera_model_,
                               .classifier = classifier_,
                               .blobs = blobs_,
                               .point_cloud = point_cloud_,
                               .masks = masks_,
                               .tags = tags_,
                               .near_misses = near_misses_};
  MarkerSearch search(input, target, hint, found);
  target.marker.detect(search);
}

NearMiss Detector::nearest_miss() const {
  if (near_misses_.empty()) return {};
  return std::ranges::max(near_misses_, {}, &NearMiss::reason);
}

}  // namespace omnipitch::bridge
