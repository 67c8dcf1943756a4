#pragma once

#include <cstdint>
#include <string>

// Writes league logs of a kicking practice. It shares no code with the fit or the simulator: it
// steps its own ball, and encodes packets by their field numbers.
namespace omnipitch {

/// The truth that a fit should find, under the keys of a physics file.
struct Carpet {
  double sliding_decel = 3.9;
  double rolling_ratio = 0.69;
  double rolling_decel = 0.34;
  double rolling_drag = 0.025;
  double bounce = 0.52;
  double first_bounce_carry = 0.66;
  double later_bounce = 0.43;
  double later_bounce_carry = 0.9;
  double restitution = 0.55;
};

/// The robots that drive about, and stand in the ball's way.
struct Drivers {
  int count = 3;
  double max_speed = 2.4;
  double max_acceleration = 2.8;
  double max_braking = 4.5;
  double max_turn_rate = 9.0;
  double max_turn_acceleration = 35.0;
};

/// The cameras run at 73.3 Hz, out of step. Each is off by 15 mm, 0.2% and 2 mrad.
struct Filming {
  int cameras = 2;              // 1, 2 or 4
  double noise = 0.001;         // m
  double clock_noise = 0.0;     // s
  double clock_step = 0.0;      // s by which each camera's clock is ahead of the one before
  double loss = 0.03;           // of frames, and again of detections
  double false_balls = 0.3;     // ahead of each robot, each second; each stays for up to 8 frames
  bool has_perspective = true;  // otherwise a flying ball is reported where it is
};

enum class Start : std::uint8_t {
  Robot,     // the ball lies at a robot's front, mostly hidden, and is kicked
  Rest,      // it lies alone and suddenly moves
  Teleport,  // it appears somewhere else, at speed
  Mixed
};

struct Practice {
  Carpet carpet;
  Drivers drivers;
  Filming filming;
  int flat_kicks = 20;
  int chips = 15;
  Start start = Start::Mixed;
  double scatter = 0.0;  // share by which the carpet's figures vary from kick to kick
  std::uint64_t seed = 1;
};

/// The bytes of a log with vision packets alone, without geometry, on a field of 12 by 9 m.
[[nodiscard]] std::string league_log_of(const Practice& practice);

}  // namespace omnipitch
