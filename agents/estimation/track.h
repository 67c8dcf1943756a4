#pragma once

#include "omnipitch/core/dynamics/kalman.h"
#include "omnipitch/core/model/snapshot.h"

namespace omnipitch {

/// How far a body strays from its motion model, as spectral densities of acceleration.
struct Agility {
  double linear = 0.0;   // m^2/s^3
  double angular = 0.0;  // rad^2/s^3
};

/// Of an agent's own robot, whose commands it knows: slip and lag in the drive.
inline constexpr Agility commanded_agility{.linear = 0.01, .angular = 0.5};

/// Bodies are not guessed on beyond this time, in s, while no further frame comes.
[[nodiscard]] inline double last_guessed_time(double frame_time, const CameraSpec& camera) {
  constexpr double longest_coast = 0.5;  // s past the delay
  return frame_time + camera.delay + longest_coast;
}

/// What the camera's frames have told about one body, up to the last that showed it.
struct Track {
  BodyState state{.present = false};
  double time = 0.0;              // s, of that frame
  double jolted_at = -unlimited;  // s, when its velocity last jumped
  Covariance linear;
  Covariance angular;

  // A filter that is quick to follow is never quite still, so rest is detected on its own.
  Vec2 rest_place;           // m, the mean of the frames since `rest_since`
  double rest_since = 0.0;   // s, since when the body has kept to that place
  double rest_frames = 1.0;  // how many the mean stands for

  [[nodiscard]] bool is_at_rest() const;

  /// Of its position and velocity, carried forward to the time `now`.
  [[nodiscard]] Covariance covariance_at(double now, const Agility& agility) const {
    return linear.predicted(now - time, ProcessNoise::white(agility.linear, now - time));
  }

  /// Whether the body can have got to `seen` by `frame_time`, where `expected` was predicted.
  [[nodiscard]] bool can_reach(Vec2 seen, double frame_time, Vec2 expected,
                               const CameraSpec& camera) const;

  /// Takes in the pose `seen` at `frame_time`, for which the motion model gave `expected`.
  /// A body that is new, or further off than anything can move, starts afresh and at rest.
  void update(const BodyState& seen, double frame_time, const BodyState& expected,
              const Agility& agility, const CameraSpec& camera);

  /// Moves on to a frame that does not show the ball, which is then taken to be `guess`.
  void coast(const Ball& guess, double frame_time, const Agility& agility);
};

}  // namespace omnipitch
