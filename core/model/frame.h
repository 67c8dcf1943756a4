#pragma once

#include <string>
#include <vector>

#include "omnipitch/core/model/observation.h"

namespace omnipitch {

/// How one body has fared so far.
struct Progress {
  std::optional<double> arrived_at;  // s, when it first reached its goal or target
  std::uint32_t collisions = 0;      // with anything but the ball and its own target

  friend bool operator==(const Progress&, const Progress&) = default;
};

/// What one seat's agent drew.
struct SeatDrawing {
  std::uint32_t seat = 0;  // index among the run's seats
  Canvas canvas;
};

/// All that a spectator or a log is told about one tick.
struct Frame {
  Snapshot snapshot;
  MatchState match;
  std::vector<Event> events;       // of this tick
  std::vector<Task> tasks;         // by body
  std::vector<Progress> progress;  // by body
  std::vector<SeatDrawing> drawings;
};

}  // namespace omnipitch
