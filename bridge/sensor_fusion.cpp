#include "omnipitch/bridge/sensor_fusion.h"

#include <algorithm>

namespace omnipitch::bridge {
namespace {

constexpr double sonar_zone = 0.5;           // m; farther echoes may come from anywhere in the beam
constexpr double sonar_timeout = 0.25;       // s
constexpr double camera_range_noise = 0.01;  // m, mostly from predicting over the latency
constexpr double sonar_noise = 0.005;        // m, when the echo is new
constexpr double sonar_ageing = 0.3;         // m/s by which that grows
constexpr double agreement_sigmas = 3.0;

}  // namespace

double fuse_ranges(double camera_range, const SonarReading& echo, double now) {
  const double age = now - echo.time;
  if (age > sonar_timeout || echo.range > sonar_zone) return camera_range;

  // Where they disagree they sense different things, and the nearer one matters.
  const double sonar_variance = square(sonar_noise) + square(sonar_ageing * age);
  const double variance = sonar_variance + square(camera_range_noise);
  const double difference = camera_range - echo.range;
  if (square(difference) > square(agreement_sigmas) * variance)
    return std::min(camera_range, echo.range);
  return echo.range + difference * sonar_variance / variance;
}

}  // namespace omnipitch::bridge
