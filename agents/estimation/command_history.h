#pragma once

#include <vector>

#include "omnipitch/core/dynamics/drive_model.h"
#include "omnipitch/core/state/archive.h"

namespace omnipitch {

/// The commands that one robot was given lately, and where they have taken it.
class CommandHistory {
 public:
  /// Long enough for the world's camera delay and a run of lost frames.
  CommandHistory(const World& world, BodyId robot);

  /// The robot follows a command that is sent at `tick` from the end of its `command_delay`, until
  /// the next takes effect.
  void record(std::uint64_t tick, const Command& command);

  /// Carries `state` from the time `from` to the time `to`, in s.
  [[nodiscard]] BodyState replay(BodyState state, double from, double to) const;

  void persist(Archive& archive) { archive(ring_, newest_); }

 private:
  [[nodiscard]] const Command& command_at(std::uint64_t tick) const;

  DriveModel drive_;
  double tick_rate_;           // Hz
  std::size_t delay_;          // ticks
  std::vector<Command> ring_;  // by the tick in which each takes effect
  std::uint64_t newest_ = 0;
};

}  // namespace omnipitch
