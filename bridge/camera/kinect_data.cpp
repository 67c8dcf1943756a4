#include "omnipitch/bridge/camera/kinect_data.h"

namespace omnipitch::bridge {
namespace {

// N. Burrus: 1 / (offset - slope raw)
constexpr double inverse_offset = 3.3309495161;
constexpr double inverse_slope = 0.0030711016;

// The OpenKinect wiki: scale tan(raw / steps + phase)
constexpr double tangent_scale = 0.1236;
constexpr double tangent_steps = 2842.5;
constexpr double tangent_phase = 1.1863;

constexpr std::uint32_t stamps_per_second = 60'000'000;
constexpr std::uint32_t stamps_per_frame = stamps_per_second / 30;

}  // namespace

std::optional<double> metres_of(std::uint16_t raw, DepthFormula formula) {
  if (raw == 0 || raw > largest_raw_depth) return std::nullopt;
  if (formula == DepthFormula::Inverse) return 1.0 / (inverse_offset - inverse_slope * raw);
  return tangent_scale * std::tan(raw / tangent_steps + tangent_phase);
}

double raw_depth_of(double metres, DepthFormula formula) {
  if (formula == DepthFormula::Inverse) return (inverse_offset - 1.0 / metres) / inverse_slope;
  return (std::atan(metres / tangent_scale) - tangent_phase) * tangent_steps;
}

double KinectClock::seconds(std::uint32_t stamp) {
  if (last_) {
    const std::uint32_t passed = stamp - *last_;  // unsigned, so it is right across a wrap
    const bool is_plausible = passed >= stamps_per_frame / 8 && passed <= UINT32_MAX / 2;
    ticks_ += is_plausible ? passed : stamps_per_frame;
  }
  last_ = stamp;
  return static_cast<double>(ticks_) / stamps_per_second;
}

}  // namespace omnipitch::bridge
