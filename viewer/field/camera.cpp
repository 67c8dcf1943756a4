#include "omnipitch/viewer/field/camera.h"

namespace omnipitch::viewer {
namespace {

constexpr double margin_share = 0.025;   // of the viewport's shorter side, around the boundary
constexpr double animation_time = 0.08;  // s, the time constant

/// Keeps the scale finite, whatever size a file gives.
double clamped_size(double metres) { return metres > 1e-3 ? std::min(metres, 1e6) : 1e-3; }

}  // namespace

void Camera::frame(const Bounds& bounds, const Box& viewport) {
  const Vec2 corner{clamped_size(bounds.size().x / 2), clamped_size(bounds.size().y / 2)};
  const Box room = viewport.grown(-margin_share * std::min(viewport.width(), viewport.height()));
  viewport_ = viewport;
  middle_ = is_finite(bounds.centre()) ? bounds.centre() : Vec2{};
  centre_limits_ = {-2 * corner, 2 * corner};
  fitting_scale_ = std::min(std::max(1.0, room.width()) / (2 * corner.x),
                            std::max(1.0, room.height()) / (2 * corner.y));
}

void Camera::pan(Vec2 pixels) {
  centre_ = wanted_centre_ =
      centre_limits_.nearest_to(centre_ - flipped(pixels) / pixels_per_metre());
}

void Camera::zoom_by(double factor, Vec2 pixel) {
  const Vec2 place = to_field(pixel);
  wanted_zoom_ = std::clamp(wanted_zoom_ * factor, least_zoom, most_zoom);
  look_at(place + (middle_ + centre_ - place) * (zoom_ / wanted_zoom_));
}

void Camera::look_at(Vec2 place) {
  if (is_finite(place)) wanted_centre_ = centre_limits_.nearest_to(place - middle_);
}

void Camera::show_all() {
  wanted_centre_ = {};
  wanted_zoom_ = 1.0;
}

void Camera::animate(double seconds) {
  // The view's width changes in step with its centre, which holds the point of a zoom still.
  const double share = 1 - std::exp(-seconds / animation_time);
  centre_ += (wanted_centre_ - centre_) * share;
  zoom_ = 1 / std::lerp(1 / zoom_, 1 / wanted_zoom_, share);
}

}  // namespace omnipitch::viewer
