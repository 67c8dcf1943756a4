#pragma once

#include "omnipitch/bridge/robot_bindings.h"
#include "omnipitch/bridge/vision/tracker.h"
#include "omnipitch/core/sensors/hidden_ball.h"

namespace omnipitch::bridge {

/// Works out where the ball is, from the camera and from the robots' ball sensors.
/// In a world without a ball it does nothing.
class BallLocator {
 public:
  /// Keeps all three. The ball's track comes right after the robots'.
  BallLocator(const World& world, const RobotBindings& bindings, const Tracker& tracker)
      : world_(world), bindings_(bindings), tracker_(tracker) {}

  /// Puts the ball into `scene`, whose robots are up to date. It is absent if nothing senses it.
  /// `holder` is the robot whose ball sensor detects it, if there is one.
  void locate(Scene& scene, const RobotBinding* holder, double now);

  /// While nothing senses the ball, puts a guess into `scene`, for as long as that is of any use.
  void guess_if_hidden(Scene& scene, double now);

 private:
  [[nodiscard]] std::size_t track_index() const { return bindings_.robots.size(); }
  [[nodiscard]] const Track& track() const { return tracker_.tracks()[track_index()]; }
  [[nodiscard]] bool is_held(double now) const;
  [[nodiscard]] bool is_beside_robot(const Scene& scene, Vec2 point) const;

  const World& world_;
  const RobotBindings& bindings_;
  const Tracker& tracker_;
  double held_at_ = -unlimited;  // s, when a ball sensor last detected the ball
  BodyState last_held_;          // the ball at that time
  std::optional<HiddenBall> hidden_;
};

}  // namespace omnipitch::bridge
