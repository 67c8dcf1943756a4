#pragma once

#include "omnipitch/core/math/bounds.h"
#include "omnipitch/core/math/box.h"

namespace omnipitch::viewer {

inline constexpr double least_zoom = 0.25;  // 1 shows the whole field
inline constexpr double most_zoom = 500.0;

/// Maps the field, in metres with y upwards, to pixels with y downwards. Changes of zoom and
/// centre are animated.
class Camera {
 public:
  /// Fits the world's bounds into the viewport. Call it first, and after a change of either.
  void frame(const Bounds& bounds, const Box& viewport);

  [[nodiscard]] const Box& viewport() const { return viewport_; }
  /// At the end of the animation.
  [[nodiscard]] double zoom() const { return wanted_zoom_; }
  [[nodiscard]] double pixels_per_metre() const { return fitting_scale_ * zoom_; }
  [[nodiscard]] Vec2 to_screen(Vec2 place) const {
    return viewport_.centre() + flipped(place - middle_ - centre_) * pixels_per_metre();
  }
  [[nodiscard]] Vec2 to_field(Vec2 pixel) const {
    return middle_ + centre_ + flipped(pixel - viewport_.centre()) / pixels_per_metre();
  }

  /// Moves the picture at once.
  void pan(Vec2 pixels);
  /// What is at `pixel` stays there.
  void zoom_by(double factor, Vec2 pixel);
  void look_at(Vec2 place);
  void show_all();

  /// `unlimited` seconds finish the animation.
  void animate(double seconds);

 private:
  static Vec2 flipped(Vec2 v) { return {v.x, -v.y}; }

  Box viewport_;
  Vec2 middle_;        // m, of the bounds; the centres below are measured from it
  Box centre_limits_;  // m; the centre stays within it, so that the field cannot get lost
  double fitting_scale_ = 1.0;
  Vec2 centre_;
  double zoom_ = 1.0;
  Vec2 wanted_centre_;
  double wanted_zoom_ = 1.0;
};

}  // namespace omnipitch::viewer
