#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "omnipitch/bridge/camera/camera_model.h"

// What a Kinect v1's numbers mean.
namespace omnipitch::bridge {

inline constexpr int kinect_width = 640;
inline constexpr int kinect_height = 480;
inline constexpr std::size_t kinect_pixels = std::size_t{kinect_width} * kinect_height;

/// The two published ways from a Kinect's raw depth to metres.
enum class DepthFormula : std::uint8_t { Inverse, Tangent };

/// The Kinect's infrared camera. The defaults are N. Burrus's calibration of one unit.
struct DepthConfig {
  DepthFormula formula = DepthFormula::Inverse;
  Lens lens{.focal = {594.2, 591.0}, .centre = {339.3, 242.7}};
  Vec3 offset{0.0200, -0.0007, -0.0109};  // m, its place in the colour camera's frame
  Vec3 rotation;                          // rad about that frame's x, y and z
};

/// The raw depth where the Kinect could measure none.
inline constexpr std::uint16_t depth_hole = 2047;
/// Both formulas have a pole just above this.
inline constexpr std::uint16_t largest_raw_depth = 1050;

/// Along the camera's axis, in m. Nothing for a hole.
[[nodiscard]] std::optional<double> metres_of(std::uint16_t raw, DepthFormula formula);

/// The inverse, before rounding.
[[nodiscard]] double raw_depth_of(double metres, DepthFormula formula);

/// Turns a Kinect's timestamps, 32 bits at 60 MHz that wrap every 71.6 s, into seconds.
class KinectClock {
 public:
  /// Since the first call, and always later than the last. A stamp that cannot be right, as it
  /// stands still or runs backwards, counts as one frame.
  [[nodiscard]] double seconds(std::uint32_t stamp);

 private:
  std::optional<std::uint32_t> last_;
  std::uint64_t ticks_ = 0;
};

/// Why a Kinect did not open, and what to do. libfreenect returns -1 for every cause, so this goes
/// by the errors that it logged. `serial` is empty for the first Kinect.
[[nodiscard]] std::string explain_kinect_refusal(std::string_view log, const std::string& serial);

}  // namespace omnipitch::bridge
