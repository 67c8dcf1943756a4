#pragma once

#include <string>
#include <vector>

#include "omnipitch/core/files/source.h"
#include "omnipitch/core/model/command.h"
#include "omnipitch/core/model/frame.h"
#include "omnipitch/core/model/intervention.h"
#include "omnipitch/core/model/seat.h"

namespace omnipitch {

/// What a log says about its run before the first tick.
struct LogOpening {
  std::string program;  // the version that wrote it
  std::string scenario;
  std::vector<Source> sources;
  std::uint64_t seed = 0;
  World world;
  std::vector<Seat> seats;
  bool refereed = false;         // by our own referee
  bool bridged = false;          // the states come from a camera, so a replay cannot verify them
  bool restored = false;         // it begins at a saved state, which it does not hold; likewise
  std::uint64_t first_tick = 0;  // of the run; 0 unless it is restored
  std::string build;             // the `build_id` that simulated it; empty in older logs
};

/// One tick: what went in, and what came out. States and commands are kept in single precision.
struct LoggedTick {
  std::vector<Intervention> interventions;  // just before it
  std::vector<Command> commands;            // by body
  Frame frame;
  std::uint64_t hash = 0;  // of the run up to here, in full precision
};

}  // namespace omnipitch
