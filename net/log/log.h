#pragma once

#include <string>
#include <vector>

#include "omnipitch/core/command.h"
#include "omnipitch/core/frame.h"
#include "omnipitch/core/intervention.h"
#include "omnipitch/core/seat.h"
#include "omnipitch/core/source.h"

namespace omnipitch {

/// What a log says about its run before the first tick.
struct LogOpening {
  std::string program;  // the version that wrote it
  std::string scenario;
  std::vector<Source> sources;
  std::uint64_t seed = 0;
  World world;
  std::vector<Seat> seats;
  bool refereed = false;  // by our own referee
  bool bridged = false;   // a camera saw the states, so no simulation can verify them
};

/// One tick: what went in, and what came out. States and commands are kept in single precision.
struct LoggedTick {
  std::vector<Intervention> interventions;  // just before it
  std::vector<Command> commands;            // by body
  Frame frame;
  std::uint64_t hash = 0;  // of the run up to here, in full precision
};

}  // namespace omnipitch
