#pragma once

#include <string>
#include <vector>

#include "omnipitch/bridge/vision/image/colours.h"
#include "omnipitch/core/math/range.h"

namespace omnipitch::bridge {

enum class MishapKind : std::uint8_t { Cover, Stall, Unplug, Foot };

/// Something that goes wrong in a rehearsal.
struct Mishap {
  MishapKind kind = MishapKind::Stall;
  double from = 0.0;         // s
  double until = unlimited;  // s
  std::string robot;         // whose top is covered, or whose link is unplugged
  Vec2 position;             // m, of the foot

  [[nodiscard]] bool holds_at(double time) const { return time >= from && time < until; }
};

struct RehearsalConfig {
  double noise = 4.0;         // standard deviation of each colour channel, of 255
  Rgb light{1.0, 1.0, 1.0};   // a factor on each channel
  double depth_holes = 0.03;  // share of the depth pixels
  double wheel_error = 0.02;  // standard deviation of the share by which each wheel is too fast
  double motor_delay = 0.03;  // s from reading an order to following it
  std::vector<Mishap> mishaps;
};

}  // namespace omnipitch::bridge
