#pragma once

#include <span>

#include "omnipitch/bridge/camera/camera.h"
#include "omnipitch/bridge/camera/picture.h"
#include "omnipitch/bridge/vision/image/colours.h"

namespace omnipitch::bridge {

/// A point on the floor that was measured with a tape and found in the picture.
struct MarkedPoint {
  Vec2 pixel;
  Vec2 place;  // m
};

/// The largest plane in a depth picture.
struct FloorPlane {
  Vec2 tilt;               // rad: the camera's angles about x and y
  double distance = 0.0;   // m from the camera
  double roughness = 0.0;  // m: the root mean square of its points' distances from it
  double share = 0.0;      // of the measured points that lie on it
};

struct PoseFit {
  CameraPose pose;
  std::vector<double> errors;  // m, for each point
  double error = 0.0;          // m: their root mean square
};

/// Nothing where there is no depth, or no plane holds a third of it.
[[nodiscard]] std::optional<FloorPlane> fit_floor(const CameraConfig& camera,
                                                  const Picture& picture);

/// The plane gives the tilt, and three or more points give the rest. Without a plane it takes four.
/// Throws `InputError` where they are too few, or in a line.
[[nodiscard]] PoseFit fit_pose(const Lens& lens, std::span<const MarkedPoint> points,
                               const std::optional<FloorPlane>& floor);

/// The mean of the 3 by 3 pixels there. Throws `InputError` outside the picture.
[[nodiscard]] Rgb sample_colour(const Picture& picture, Vec2 pixel);

}  // namespace omnipitch::bridge
