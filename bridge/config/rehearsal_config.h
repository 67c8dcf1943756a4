#pragma once

#include <optional>
#include <string>
#include <vector>

#include "omnipitch/bridge/camera/camera_model.h"
#include "omnipitch/bridge/vision/image/colours.h"
#include "omnipitch/core/math/range.h"

namespace omnipitch::bridge {

enum class MishapKind : std::uint8_t {
  Cover,
  Stall,
  Unplug,
  Foot,
  Freeze,
  Decoy,
  Reverse,
  Swap,
  Lift,
  Cross
};

/// Something that goes wrong in a rehearsal.
struct Mishap {
  MishapKind kind = MishapKind::Stall;
  double from = 0.0;                 // s
  double until = unlimited;          // s
  std::string robot;                 // to which it happens
  Vec2 position;                     // m, of the foot or the decoy
  std::optional<std::size_t> wheel;  // that is reversed or lifted, from 0; without it, all are
  std::string other;                 // the robot whose link is crossed with this one's

  [[nodiscard]] bool holds_at(double time) const { return time >= from && time < until; }
};

struct RehearsalConfig {
  double noise = 4.0;         // standard deviation of each colour channel, of 255
  Rgb light{1.0, 1.0, 1.0};   // a factor on each channel
  double depth_holes = 0.03;  // share of the depth pixels
  double wheel_error = 0.02;  // standard deviation of the share by which each wheel is too fast
  double motor_delay = 0.03;  // s from reading an order to following it
  double speed_scale = 1.0;   // a factor on every wheel's speed
  double dead_band = 0.0;     // m/s of each order that is lost
  // The camera as it really is, where that differs from what the bridge is told.
  std::optional<Lens> lens;
  std::optional<CameraPose> pose;
  std::vector<Mishap> mishaps;
};

}  // namespace omnipitch::bridge
