#pragma once

#include <cstdint>
#include <string_view>

#include "omnipitch/bridge/camera/camera.h"

namespace omnipitch::bridge {

/// Why a robot is told to stop, whatever its agent wants.
enum class StopReason : std::uint8_t {
  None,
  NotArmed,
  Benched,
  Held,
  CameraStalled,
  CameraFrozen,
  Unseen,
  LinkTimeout,
  TooManyUnmarked,
  NearEdge
};

/// For the operator; empty where there is nothing to tell, or the link tells it.
[[nodiscard]] std::string_view describe(StopReason reason);

/// What decides whether one robot may move. Ages are in s.
struct SafetyStatus {
  bool is_armed = false;
  bool is_benched = false;
  bool is_held = false;  // by the watchdog
  bool is_picture_frozen = false;
  double picture_age = 0.0;    // since the latest exposure
  double detection_age = 0.0;  // since the latest exposure that showed this robot
  double reply_age = 0.0;      // since its link last answered
  bool unmarked_overflows = false;
};

/// The first reason that holds. `DriveController` adds `NearEdge`, which depends on the command.
[[nodiscard]] StopReason find_stop_reason(const SafetyStatus& status, const CameraConfig& camera);

}  // namespace omnipitch::bridge
