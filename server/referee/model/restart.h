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
/// At the nearest legal spot to `where`. Against `Team::None` it is a force start.
[[nodiscard]] Restart free_kick_against(Team team, Vec2 where, const RuleSet& rules);

// The usual choices for a rule's `Consequence::restart`.

/// For the opponents of the event's team, from `Event::origin`.
[[nodiscard]] Restart free_kick_at_origin(const Event& event, const RuleInput& input);
/// For both teams, from `Event::position`.
[[nodiscard]] Restart force_start(const Event& event, const RuleInput& input);
/// For the opponents of the event's team.
[[nodiscard]] Restart penalty_kick(const Event& event, const RuleInput& input);

}  // namespace omnipitch
