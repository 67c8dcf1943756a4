#pragma once

#include "omnipitch/core/dynamics/kalman.h"
#include "omnipitch/core/math/random.h"
#include "omnipitch/core/sensors/hidden_ball.h"
#include "omnipitch/core/state/archive.h"

namespace omnipitch {

/// An overhead camera: late, noisy poses, and now and then none. In place of a ball that it does
/// not see, a frame has a guess that is made from the earlier frames.
class Camera {
 public:
  /// The world has a camera. Until the first frame is due it shows `start`, stamped with time 0.
  Camera(const World& world, const Scene& start, std::uint64_t seed);

  /// Call once after each tick.
  void film(const Snapshot& now);

  /// The newest frame that has arrived.
  [[nodiscard]] const Scene& picture() const { return picture_; }

  void persist(Archive& archive) {
    archive(random_, recent_, picture_, guess_, guess_covariance_, ball_seen_at_);
  }

 private:
  void develop(const Scene& truth);
  void develop_ball(const Scene& truth, BodyId id);
  [[nodiscard]] bool sees(const Ball& ball, const OverheadCamera& camera, const Scene& truth);
  void follow_ball(Vec2 seen);
  [[nodiscard]] std::optional<Vec2> draw_false_ball();

  const World& world_;
  CameraSpec spec_;
  std::vector<OverheadCamera> cameras_;
  Random random_;
  std::vector<Scene> recent_;  // a ring of the truth over the delay, by tick
  Scene picture_;
  std::optional<HiddenBall> guess_;  // as of the last frame; none while the ball is off the field
  Covariance guess_covariance_;
  double ball_seen_at_ = 0.0;  // s
};

}  // namespace omnipitch
