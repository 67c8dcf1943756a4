#include "omnipitch/bridge/safety/stop_reason.h"

#include <algorithm>

#include "omnipitch/bridge/links/link.h"

namespace omnipitch::bridge {
namespace {

/// From the last exposure that showed a robot to its stop, in s. With a tick on top it is under
/// 0.2.
constexpr double unseen_timeout = 0.17;
constexpr double fewest_frames_missed = 2.0;  // however slow the camera is

}  // namespace

std::string_view describe(StopReason reason) {
  switch (reason) {
    case StopReason::CameraStalled: return "the camera has stalled";
    case StopReason::CameraFrozen:
      return "the camera has stalled: it sends the same picture again and again";
    case StopReason::Unseen: return "the camera does not see it";
    case StopReason::TooManyUnmarked:
      return "more unmarked things stand on the floor than [unmarked] count covers";
    case StopReason::NearEdge: return "it is near the edge of the view";
    case StopReason::None:
    case StopReason::NotArmed:
    case StopReason::Benched:
    case StopReason::Held:
    case StopReason::LinkTimeout: break;
  }
  return {};
}

StopReason find_stop_reason(const SafetyStatus& status, const CameraConfig& camera) {
  const double timeout =
      std::max(unseen_timeout, camera.latency + fewest_frames_missed / camera.frame_rate);
  if (!status.is_armed) return StopReason::NotArmed;
  if (status.is_benched) return StopReason::Benched;
  if (status.is_held) return StopReason::Held;
  if (status.is_picture_frozen) return StopReason::CameraFrozen;
  if (status.picture_age > timeout) return StopReason::CameraStalled;
  if (status.detection_age > timeout) return StopReason::Unseen;
  if (status.reply_age > reply_timeout) return StopReason::LinkTimeout;
  return status.unmarked_overflows ? StopReason::TooManyUnmarked : StopReason::None;
}

}  // namespace omnipitch::bridge
