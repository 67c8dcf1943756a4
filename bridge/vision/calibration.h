#pragma once

#include <span>

#include "omnipitch/bridge/camera/camera.h"
#include "omnipitch/bridge/camera/picture.h"
#include "omnipitch/bridge/vision/image/colours.h"
#include "omnipitch/bridge/vision/opencv/solvers.h"

namespace omnipitch::bridge {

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

/// For a lens that was never measured: the simplest change to it that makes the points fit, as far
/// as so few can tell. `lens` itself where they fit already, or where no change helps much.
[[nodiscard]] Lens fit_lens(const Lens& lens, std::span<const MarkedPoint> points);

/// Whether a real camera could have it.
[[nodiscard]] bool is_plausible(const Lens& lens);

/// The middles of the four floor tags. `rectangle` has their distances along x and y in m. Throws
/// `InputError` where one is missing, or where they do not have the size that this implies.
[[nodiscard]] std::vector<MarkedPoint> find_floor_tags(const Picture& picture, Vec2 rectangle);

}  // namespace omnipitch::bridge
