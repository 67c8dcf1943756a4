#pragma once

#include "omnipitch/server/fit/chip.h"
#include "omnipitch/server/fit/ground_run.h"
#include "omnipitch/server/fit/kick.h"

namespace omnipitch::fit {

struct FlatKick {
  Kick kick;
  GroundRun run;  // the first one after it
  /// The run in which it began to roll. That can be another camera's, or missing.
  std::optional<GroundRun> switch_run;

  [[nodiscard]] double speed() const { return run.speed_at(kick.time); }
};

struct ChipKick {
  Kick kick;
  Chip chip;
};

/// A run that ended in a blow, which may have been a rebound.
struct Impact {
  const BallView* view = nullptr;
  GroundRun before;
  Path after;
};

/// All that the ball did. What two cameras saw is here twice.
struct BallEvents {
  std::vector<GroundRun> runs;
  std::vector<FlatKick> flat_kicks;
  std::vector<ChipKick> chips;
  std::vector<Impact> impacts;
};

/// The events point into `views`.
[[nodiscard]] BallEvents find_ball_events(std::span<const BallView> views, const Footage& footage);

}  // namespace omnipitch::fit
