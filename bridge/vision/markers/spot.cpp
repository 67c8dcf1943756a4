#include "omnipitch/bridge/vision/markers/spot.h"

#include "omnipitch/bridge/vision/markers/marker_search.h"

namespace omnipitch::bridge {
namespace {

/// The shapes that pass for a spot.
struct SpotShape {
  double least_share;  // of the whole disc's area
  double most_share;
  double most_elongation;
};
constexpr SpotShape ball_shape{
    .least_share = 0.25, .most_share = 3.0, .most_elongation = 3.0};  // blurred or hidden
constexpr SpotShape mark_shape{.least_share = 0.7, .most_share = 1.4, .most_elongation = 1.25};

constexpr double least_spot_solidity = 0.55;  // a highlight leaves a hole
constexpr double colour_benefit = 0.7;  // by which another colour must fit better to rule it out

/// Adds up what speaks against `blob`, each in units of its usual spread.
double spot_mismatch(const Blob& blob, double colour_mismatch, double share) {
  constexpr double log_area_spread = 0.5;
  constexpr double elongation_spread = 0.4;
  return length(Vec3{colour_mismatch, std::log(share) / log_area_spread,
                     (blob.elongation - 1.0) / elongation_spread});
}

void detect_spot(const Spot& spot, MarkerSearch& search) {
  const SpotShape& shape = spot.is_ball ? ball_shape : mark_shape;
  for (const Blob& blob : search.blobs()) {
    if (blob.colour == no_colour || search.is_masked(blob.centre)) continue;
    const double off_colour = search.classifier().mismatch(blob.rgb, spot.colour);
    if (off_colour > search.classifier().mismatch(blob.rgb, blob.colour) + colour_benefit) continue;
    const PlaneView view = search.view_at(search.height_at(blob.centre).value_or(0.0));
    const double share = view.share_of_disc(blob, spot.radius);
    if (!search.accept_size(blob.centre, share, shape.least_share, shape.most_share)) continue;
    if (blob.elongation > shape.most_elongation || blob.solidity < least_spot_solidity) {
      search.reject(MissReason::WrongShape, blob.centre);
      continue;
    }
    search.add(Detection{.position = view.position_of(blob),
                         .height = view.height,
                         .mismatch = spot_mismatch(blob, off_colour, share)});
  }
}

}  // namespace

Marker spot_marker(const Spot& spot) {
  return {.role = spot.is_ball ? MarkerRole::Ball : MarkerRole::GoalMark,
          .radius = spot.radius,
          .patches = {{.radius = spot.radius, .colour = spot.colour}},
          .colours = {spot.colour},
          .detect = std::bind_front(detect_spot, spot)};
}

}  // namespace omnipitch::bridge
