#include "omnipitch/bridge/vision/detector.h"

#include <algorithm>

#include "omnipitch/bridge/vision/markers/butterfly.h"
#include "omnipitch/bridge/vision/markers/two_colour.h"
#include "omnipitch/core/overloaded.h"

namespace omnipitch::bridge {
namespace {

constexpr double butterfly_radius = 0.085;  // m

/// The shapes that pass for a spot.
struct SpotShape {
  double least_share;  // of the whole disc's area
  double most_share;
  double most_elongation;
};
constexpr SpotShape ball_shape{
    .least_share = 0.25, .most_share = 3.0, .most_elongation = 3.0};  // blurred or hidden
constexpr SpotShape mark_shape{.least_share = 0.7, .most_share = 1.4, .most_elongation = 1.25};

bool is_known(std::span<const Detection> known, Vec2 place, double radius) {
  return std::ranges::any_of(
      known, [&](const Detection& other) { return distance(other.position, place) < radius; });
}

void find_reported(const Target& target, std::span<const ReportedPose> reports,
                   std::vector<Detection>& found) {
  const auto* spot = std::get_if<Spot>(&target.marker);
  for (const ReportedPose& report : reports) {
    const bool is_target =
        report.team == Team::None
            ? spot != nullptr && spot->is_ball
            : target.marker == Marker(Butterfly{.team = report.team, .number = report.number});
    if (!is_target) continue;
    found.push_back({.position = report.position,
                     .heading = report.heading,
                     .height = target.height.value_or(0.0)});
  }
}

}  // namespace

double radius_of(const Marker& marker) {
  return std::visit(Overloaded{[](const Butterfly&) { return butterfly_radius; },
                               [](const auto& round) { return round.radius; }},
                    marker);
}

Detector::Detector(const BridgeConfig& config, std::span<const Target> targets)
    : camera_model_(config.camera.lens, config.camera.pose), classifier_(config, targets) {
  if (config.camera.depth) point_cloud_.emplace(camera_model_, *config.camera.depth);
}

void Detector::set_picture(const Picture& picture) {
  picture_ = &picture;
  if (picture.reports) return;
  classifier_.adapt(picture);
  blobs_ = blob_finder_.find(picture, classifier_);
  if (point_cloud_) point_cloud_->update(picture);
  tops_.clear();
}

void Detector::find(const Target& target, std::optional<Detection> hint,
                    std::vector<Detection>& found) {
  if (picture_->reports) return find_reported(target, *picture_->reports, found);
  const double radius = radius_of(target.marker);
  const auto keep = [&](const std::optional<Detection>& seen) {
    if (!seen || is_known(found, seen->position, radius)) return;
    found.push_back(*seen);
    if (std::holds_alternative<Spot>(target.marker)) return;

    // A ball in a dribbler shows within the butterfly's outline, but clear of its discs.
    const double coloured =
        std::holds_alternative<Butterfly>(target.marker) ? butterfly_centre_radius * 1.5 : radius;
    const Vec3 centre = above(seen->position, seen->height);
    tops_.push_back({camera_model_.pixel_of(centre), coloured / camera_model_.pixel_size(centre)});
  };

  for (const Blob& blob : blobs_) keep(measure(target, blob, found));
  const auto* top = std::get_if<TwoColourTop>(&target.marker);
  if (top != nullptr && hint && !is_known(found, hint->position, radius)) {
    keep(measure_top(view_at(hint->height), *top, hint->position));
  }
}

std::optional<double> Detector::height_of(const Target& target, Vec2 pixel) const {
  if (target.height || !point_cloud_) return target.height;
  const double pixel_size =
      camera_model_.pixel_size(above(camera_model_.position_of(pixel, 0.0), 0.0));
  return point_cloud_->height_at(pixel, 0.6 * radius_of(target.marker) / pixel_size);
}

std::optional<Detection> Detector::measure(const Target& target, const Blob& blob,
                                           std::span<const Detection> known) {
  using Result = std::optional<Detection>;
  const auto as_top = [&](const TwoColourTop& top) -> Result {
    if (blob.colour != top.front && blob.colour != top.back) return std::nullopt;
    const auto height = height_of(target, blob.centre);
    const auto guess = height ? guess_centre(view_at(*height), top, blob) : std::nullopt;
    if (!guess || is_known(known, *guess, top.radius)) return std::nullopt;

    // Depth is surer in the middle of the top than in one of its halves.
    const Vec2 pixel = view_at(*height).pixel_of(*guess);
    const double middle = height_of(target, pixel).value_or(*height);
    return measure_top(view_at(middle), top, camera_model_.position_of(pixel, middle));
  };
  const auto as_butterfly = [&](const Butterfly& top) -> Result {
    if (blob.colour != centre_colour(top.team)) return std::nullopt;
    const auto height = height_of(target, blob.centre);
    return height ? measure_butterfly(view_at(*height), top, blob, blobs_) : std::nullopt;
  };
  const auto as_spot = [&](const Spot& spot) {
    return measure_spot(view_at(target.height.value_or(0.0)), spot, blob);
  };
  return std::visit(Overloaded{as_top, as_butterfly, as_spot}, target.marker);
}

std::optional<Detection> Detector::measure_spot(const PlaneView& view, const Spot& spot,
                                                const Blob& blob) const {
  const SpotShape& shape = spot.is_ball ? ball_shape : mark_shape;
  if (blob.colour != spot.colour || blob.elongation > shape.most_elongation) return std::nullopt;

  const double share = view.share_of_disc(blob, spot.radius);
  const bool is_on_a_top = std::ranges::any_of(
      tops_, [&](const Disc& top) { return distance(top.centre, blob.centre) < top.radius; });
  if (share < shape.least_share || share > shape.most_share || is_on_a_top) return std::nullopt;
  return Detection{.position = view.position_of(blob), .height = view.height};
}

}  // namespace omnipitch::bridge
