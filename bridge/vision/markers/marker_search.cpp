#include "omnipitch/bridge/vision/markers/marker_search.h"

#include <algorithm>

namespace omnipitch::bridge {

std::optional<double> MarkerSearch::height_at(Vec2 pixel) const {
  constexpr double inner_share = 0.6;  // of the radius; depth is unreliable near the rim
  if (target_.height || !input_.point_cloud) return target_.height;
  const PlaneView floor = view_at(0.0);
  const double pixel_size = floor.pixel_size(floor.camera_model.position_of(pixel, 0.0));
  return input_.point_cloud->height_at(pixel, inner_share * target_.marker.radius / pixel_size);
}

bool MarkerSearch::is_found(Vec2 position) const {
  return std::ranges::any_of(found_, [&](const Detection& other) {
    return distance(other.position, position) < target_.marker.radius;
  });
}

bool MarkerSearch::is_masked(Vec2 pixel) const {
  return std::ranges::any_of(
      input_.masks, [&](const Disc& mask) { return distance(mask.centre, pixel) < mask.radius; });
}

bool MarkerSearch::accept_size(Vec2 pixel, double share, double least, double most) {
  if (share >= least && share <= most) return true;
  reject(share < least ? MissReason::TooSmall : MissReason::TooLarge, pixel);
  return false;
}

void MarkerSearch::add(const std::optional<Detection>& detection) {
  if (!detection || is_found(detection->position)) return;
  found_.push_back(*detection);

  const Marker& marker = target_.marker;
  if (marker.role != MarkerRole::RobotTop) return;
  const PlaneView view = view_at(detection->height);
  input_.masks.push_back(
      {view.pixel_of(detection->position),
       marker.mask_radius.value_or(marker.radius) / view.pixel_size(detection->position)});
}

}  // namespace omnipitch::bridge
