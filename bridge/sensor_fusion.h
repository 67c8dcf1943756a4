#pragma once

#include "omnipitch/bridge/links/protocol.h"

namespace omnipitch::bridge {

/// Seconds after which a robot's reading is too old to use.
inline constexpr double telemetry_timeout = 0.15;

/// One range in m from the camera's and a sonar's. The camera knows of virtual obstacles and is the
/// better one far off; near by, the sonar has less delay, and detects what the camera misses.
[[nodiscard]] double fuse_ranges(double camera_range, const SonarReading& echo, double now);

}  // namespace omnipitch::bridge
