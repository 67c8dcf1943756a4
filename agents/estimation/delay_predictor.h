#pragma once

#include <vector>

#include "omnipitch/agents/estimation/command_history.h"
#include "omnipitch/agents/estimation/estimator.h"

namespace omnipitch {

/// Carries the present forward to the moment at which a command that is sent now takes effect.
/// The agent's robots follow the commands that are still on their way, and all else keeps its
/// course.
class Estimator::DelayPredictor {
 public:
  /// `delay` is in s.
  DelayPredictor(const Briefing& briefing, double delay);

  /// `now`, with the scene as it will be. Its `time` and `tick` stay.
  const Observation& update(const Observation& now);
  void remember(std::span<const Command> commands);

  void persist(Archive& archive) { archive(commands_, tick_); }

 private:
  void predict_ball(const Observation& now, BodyId id);

  double delay_;                          // s
  std::vector<CommandHistory> commands_;  // as in `Observation::own`
  std::uint64_t tick_ = 0;
  Scene future_;
  Neighbours neighbours_;
  std::optional<Observation> observation_;
};

}  // namespace omnipitch
