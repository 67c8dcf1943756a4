#include <algorithm>

#include "omnipitch/bridge/rehearsal/demo_camera.h"
#include "omnipitch/bridge/vision/opencv/solvers.h"
#include "omnipitch/core/math/random.h"

namespace omnipitch::bridge {
namespace {

constexpr int board_views = 24;

/// From -1 in a black square to 1 in a white one, along one axis. `place` and `blur` are in
/// squares.
double stripe(double place, double blur) {
  const double phase = place - 2 * std::floor(place / 2 + 0.25);  // from -0.5 to 1.5
  return std::clamp(2 * std::min(phase, 1.0 - phase) / blur, -1.0, 1.0);
}

/// Of 255, at `place` squares from the first inner corner.
double board_brightness(Vec2 place, double blur) {
  const double beyond =
      std::max({-1.0 - place.x, place.x - board_columns, -1.0 - place.y, place.y - board_rows});
  if (beyond > 0.8) return 110.0;  // the floor
  const double pattern = stripe(place.x, blur) * stripe(place.y, blur);
  return 125.0 + 100.0 * std::lerp(pattern, 1.0, std::clamp(0.5 + beyond / blur, 0.0, 1.0));
}

class BoardCamera final : public Camera {
 public:
  explicit BoardCamera(const BridgeConfig& config)
      : lens_(config.true_camera().lens()), noise_(config.rehearsal.noise) {
    for (int y = 0; y < lens_.height; ++y) {
      for (int x = 0; x < lens_.width; ++x) rays_.push_back(lens_.ray_of({1.0 * x, 1.0 * y}));
    }
  }

  /// The board goes round the edge of the view, tilted another way in each picture.
  ReadStatus read(Picture& picture) override {
    if (view_ == board_views) return ReadStatus::Ended;
    const Vec2 round =
        at_most(direction(2 * pi * view_ / board_views) * 2.0, view_ % 4 == 0 ? 0.3 : 1.3);
    const Vec2 pixel{lens_.width * (0.5 + 0.29 * std::clamp(round.x, -1.0, 1.0)),
                     lens_.height * (0.5 + 0.29 * std::clamp(round.y, -1.0, 1.0))};
    const double square_pixels = lens_.height / 24.0;
    const Vec3 middle = lens_.ray_of(pixel) * (board_square * lens_.focal.x / square_pixels);
    const Vec3 angles = above(direction(2.4 * view_) * 0.5, 0.1);
    const Vec3 along = rotated_xyz({1.0, 0.0, 0.0}, angles);
    const Vec3 across = rotated_xyz({0.0, 1.0, 0.0}, angles);
    const Vec3 normal = cross(along, across);

    picture = blank_picture(lens_.width, lens_.height);
    picture.time = view_++;
    for (std::size_t i = 0; i < rays_.size(); ++i) {
      const Vec3 offset =
          (rays_[i] * (dot(middle, normal) / std::max(dot(rays_[i], normal), 0.01)) - middle) /
          board_square;
      const Vec2 place{dot(offset, along) + (board_columns - 1) / 2.0,
                       dot(offset, across) + (board_rows - 1) / 2.0};
      const double level =
          board_brightness(place, 1.5 / square_pixels) + random_.uniform(-noise_, noise_);
      std::fill_n(&picture.rgb[3 * i], 3, static_cast<std::uint8_t>(std::clamp(level, 0.0, 255.0)));
    }
    return ReadStatus::Taken;
  }

  [[nodiscard]] bool is_recording() const override { return true; }

 private:
  Lens lens_;
  double noise_;
  Random random_{0};
  std::vector<Vec3> rays_;  // by pixel
  int view_ = 0;
};

}  // namespace

std::unique_ptr<Camera> open_board_camera(const BridgeConfig& config) {
  return std::make_unique<BoardCamera>(config);
}

}  // namespace omnipitch::bridge
