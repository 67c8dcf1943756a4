#include "omnipitch/bridge/camera/kinect_data.h"

#include "omnipitch/core/text.h"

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

std::string explain_kinect_refusal(std::string_view log, const std::string& serial) {
  // Opening logs libusb's number for an error, and the later steps log its name.
  const auto has = [&](std::string_view words) {
    return log.find(words) != std::string_view::npos;
  };
  if (has("open camera: -3") || has("LIBUSB_ERROR_ACCESS"))
    return "the Kinect is forbidden to this user; join the group plugdev, log in again and replug "
           "it";
  if (has("detach camera kernel driver"))
    return "the Kinect is busy, as a kernel driver has it; run 'sudo modprobe -r gspca_kinect'";
  if (has("open camera: -6") || has("LIBUSB_ERROR_BUSY"))
    return "the Kinect is busy; close the program that uses it";
  if (has("open camera: -4") || has("LIBUSB_ERROR_NO_DEVICE") || has("send_cmd"))
    return "the Kinect stopped answering as it was opened; check its 12 V supply and its cable";
  if (has("find a device with serial")) {
    return "no Kinect has the serial number " + quote(serial) +
           ", or this user is not in the group plugdev and cannot read it";
  }
  return "cannot open the Kinect; libfreenect says " + quote(log.substr(0, log.find('\n')));
}

}  // namespace omnipitch::bridge
