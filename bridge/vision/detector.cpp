#include "omnipitch/bridge/vision/detector.h"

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
    : camera_model_(config.camera.lens, config.camera.pose),
      classifier_(config.colours, colours_of(targets)) {
  if (config.camera.depth) point_cloud_.emplace(camera_model_, *config.camera.depth);
}

void Detector::set_picture(const Picture& picture) {
  picture_ = &picture;
  if (picture.reports) return;
  classifier_.adapt(picture);
  blobs_ = blob_finder_.find(picture, classifier_);
  if (point_cloud_) point_cloud_->update(picture);
  masks_.clear();
}

void Detector::find(const Target& target, std::optional<Detection> hint,
                    std::vector<Detection>& found) {
  if (picture_->reports) return find_reported(target, *picture_->reports, found);
  const SegmentedPicture input{.picture = *picture_,
                               .camera_model = camera_model_,
                               .classifier = classifier_,
                               .blobs = blobs_,
                               .point_cloud = point_cloud_,
                               .masks = masks_};
  MarkerSearch search(input, target, hint, found);
  target.marker.detect(search);
}

}  // namespace omnipitch::bridge
