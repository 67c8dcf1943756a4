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

void detect_spot(const Spot& spot, MarkerSearch& search) {
  const SpotShape& shape = spot.is_ball ? ball_shape : mark_shape;
  for (const Blob& blob : search.blobs()) {
    if (blob.colour != spot.colour || blob.elongation > shape.most_elongation) continue;
    const PlaneView view = search.view_at(search.height_at(blob.centre).value_or(0.0));
    const double share = view.share_of_disc(blob, spot.radius);
    if (share < shape.least_share || share > shape.most_share || search.is_masked(blob.centre))
      continue;
    search.add(Detection{.position = view.position_of(blob), .height = view.height});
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
