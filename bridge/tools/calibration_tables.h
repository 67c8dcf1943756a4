#pragma once

#include "omnipitch/bridge/camera/camera.h"
#include "omnipitch/bridge/vision/calibration.h"
#include "omnipitch/bridge/vision/photograph.h"

// The tables that `omnipitch calibrate` writes into a bridge file.
namespace omnipitch::bridge {

struct CalibrationOutput {
  std::function<void(std::string_view)> print;  // results, as whole lines
  Notifier warn;
};

struct PoseRequest {
  std::vector<MarkedPoint> points;
  bool are_tags = false;         // then they are exact enough to need no help from depth
  std::optional<double> height;  // m of the camera, by a tape measure
  std::vector<Target> targets;   // whose sizes, where they are in view, check the scale
};

struct PoseTables {
  std::string pose;
  std::optional<std::string> lens;  // where that had to change too
};

/// The body of [pose]. Throws `InputError` where the points do not fit one camera, or only an
/// absurd one.
[[nodiscard]] PoseTables calibrate_pose(VisionConfig vision, const Picture& picture,
                                        const PoseRequest& request,
                                        const CalibrationOutput& output);

/// The body of [lens], from the chessboard as it is waved under the camera. It ends once it has
/// enough views, or the recording ends. Throws `InputError`, or what `check_interrupt` throws.
[[nodiscard]] std::string calibrate_lens(Camera& camera,
                                         const std::function<void()>& check_interrupt,
                                         const CalibrationOutput& output);

/// A sample from each patch of each target that is found with the colours as they are.
[[nodiscard]] std::vector<ColourSample> sample_targets(const VisionConfig& vision,
                                                       std::span<const Target> targets,
                                                       const Picture& picture,
                                                       const CalibrationOutput& output);

/// The body of [colours]: the sampled ones, the floor's, and the file's own `colours` that were not
/// sampled. Throws `InputError`.
[[nodiscard]] std::string calibrate_colours(const ColourConfig& colours, const Picture& picture,
                                            std::span<const ColourSample> pixels,
                                            const CalibrationOutput& output);

}  // namespace omnipitch::bridge
