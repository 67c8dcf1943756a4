#pragma once

#include "omnipitch/server/referee/model/rule_input.h"

namespace omnipitch {

/// How play is to go on after a stop.
struct Restart {
  Play play = Play::Running;  // a force start, a free kick, or one of the two preparations
  Team team = Team::None;
  Vec2 spot;  // m
  bool after_ball_out = false;

  /// Kick-offs and penalties are set up by the referee, and no later event takes them away.
  [[nodiscard]] bool is_prepared() const {
    return play == Play::PrepareKickoff || play == Play::PreparePenalty;
  }
};

[[nodiscard]] Restart kickoff_for(Team team);
[[nodiscard]] Restart penalty_for(Team team, const RuleSet& rules);

/// What the rules award for an event. Nothing, where play goes on.
[[nodiscard]] std::optional<Restart> restart_after(const Event& event, const RuleInput& input);

}  // namespace omnipitch
