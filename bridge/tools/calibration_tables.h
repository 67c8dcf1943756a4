#pragma once

#include "omnipitch/bridge/vision/calibration.h"

// The tables that `omnipitch calibrate` writes into a bridge file.
namespace omnipitch::bridge {

struct CalibrationOutput {
  std::function<void(std::string_view)> print;  // results, as whole lines
  Notifier warn;
};

struct ColourSample {
  std::string name;  // in lower case
  Vec2 pixel;
};

/// The body of [pose]. Throws `InputError` where the points do not fit one camera.
[[nodiscard]] std::string calibrate_pose(const CameraConfig& camera, const Picture& picture,
                                         std::span<const MarkedPoint> points,
                                         const CalibrationOutput& output);

/// The body of [colours]: the sampled ones, the floor's, and the file's own `colours` that were not
/// sampled. Throws `InputError`.
[[nodiscard]] std::string calibrate_colours(const ColourConfig& colours, const Picture& picture,
                                            std::span<const ColourSample> pixels,
                                            const CalibrationOutput& output);

}  // namespace omnipitch::bridge
