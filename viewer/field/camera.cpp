#include "omnipitch/viewer/field/camera.h"

namespace omnipitch::viewer {
namespace {

constexpr double margin_share = 0.025;  // of the viewport's shorter side, around the boundary
constexpr double glide_time = 0.08;     // s, the time constant

/// A size that the arithmetic can bear, whatever a file says.
double bearable(double metres) { return metres > 1e-3 ? std::min(metres, 1e6) : 1e-3; }

}  // namespace

void Camera::frame(const Pitch& pitch, const Box& viewport) {
  const Vec2 corner{bearable(pitch.outer_corner().x), bearable(pitch.outer_corner().y)};
  const Box room = viewport.grown(-margin_share * std::min(viewport.width(), viewport.height()));
  viewport_ = viewport;
  reach_ = {-2 * corner, 2 * corner};
  fitting_scale_ = std::min(std::max(1.0, room.width()) / (2 * corner.x),
                            std::max(1.0, room.height()) / (2 * corner.y));
}

void Camera::pan(Vec2 pixels) {
  centre_ = wanted_centre_ = reach_.nearest_to(centre_ - flipped(pixels) / pixels_per_metre());
}

void Camera::zoom_by(double factor, Vec2 pixel) {
  const Vec2 place = to_field(pixel);
  wanted_zoom_ = std::clamp(wanted_zoom_ * factor, least_zoom, most_zoom);
  look_at(place + (centre_ - place) * (zoom_ / wanted_zoom_));
}

void Camera::look_at(Vec2 place) {
  if (is_finite(place)) wanted_centre_ = reach_.nearest_to(place);
}

void Camera::show_all() {
  wanted_centre_ = {};
  wanted_zoom_ = 1.0;
}

void Camera::glide(double seconds) {
  // The view's width changes in step with its centre, which holds the point of a zoom still.
  const double share = 1 - std::exp(-seconds / glide_time);
  centre_ += (wanted_centre_ - centre_) * share;
  zoom_ = 1 / std::lerp(1 / zoom_, 1 / wanted_zoom_, share);
}

}  // namespace omnipitch::viewer
