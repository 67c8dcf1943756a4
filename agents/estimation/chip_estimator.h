#pragma once

#include <optional>
#include <vector>

#include "omnipitch/core/sensors/overhead_camera.h"
#include "omnipitch/core/state/archive.h"

namespace omnipitch {

/// Tells a chip from a flat kick, and finds its height, from frames that show neither.
///
/// It fits both kinds of flight to the sightings since the ball left a robot's front. A flat kick
/// slides and so slows quickly, where a chip keeps its speed. With parallax a chip also seems to
/// swerve away from the camera, by an amount that gives its height. Without, the height rests on
/// the usual angle of a chipper.
class ChipEstimator {
 public:
  /// Keeps the reference.
  explicit ChipEstimator(const World& world);

  /// Takes in a frame of a world with a ball, which may be hidden or absent.
  void update(const Scene& frame);

  /// The ball at `time`, from when it is known to be a chip until it has stopped bouncing or has
  /// hit something.
  [[nodiscard]] std::optional<Ball> ball_at(double time) const;

  /// The point under a ball that is `height` metres up and is reported at `seen`.
  [[nodiscard]] Vec2 point_under(Vec2 seen, double height) const;

  void persist(Archive& archive) { archive(launch_, sightings_, chip_); }

 private:
  /// Where the ball last was at a chipper.
  struct Launch {
    Vec2 position;      // m
    double time = 0.0;  // s
    Vec2 forward;       // unit vector along the robot's heading
  };

  struct Sighting {
    double time = 0.0;  // s
    Vec2 position;      // m, as reported
  };

  struct Flight {
    Ball ball;
    double time = 0.0;    // s, for which `ball` holds
    double misfit = 0.0;  // sum of the squared residuals, in variances of the camera's noise
  };

  [[nodiscard]] std::optional<Launch> find_launch(const Scene& frame, Vec2 ball) const;
  [[nodiscard]] std::optional<Flight> find_chip(const Launch& launch) const;
  [[nodiscard]] Flight fit(Vec2 rough_velocity, double kicked_at, double climb) const;
  [[nodiscard]] Vec2 as_reported(const Ball& ball) const;
  void forget();

  const World& world_;
  bool parallax_;
  double noise_;  // m
  std::vector<OverheadCamera> cameras_;
  std::optional<Launch> launch_;
  std::vector<Sighting> sightings_;  // since the launch, until the first landing
  std::optional<Flight> chip_;
};

}  // namespace omnipitch
