#pragma once

#include "omnipitch/agents/soccer/skills/kick_evaluation.h"

// Every option is measured on one scale: roughly, the chance that it leads to a goal.
namespace omnipitch::soccer {

/// Of a shot through that window.
[[nodiscard]] double shot_worth(const ShotWindow& window);

/// Of having the ball at `point`: the ground gained, and the shot that it offers.
[[nodiscard]] double position_worth(const Game& game, Vec2 point);

/// Of the pass: what the ball is worth where it arrives, less the risk of losing it on the way.
[[nodiscard]] double pass_worth(const Game& game, Vec2 from, const Kick& pass);

}  // namespace omnipitch::soccer
