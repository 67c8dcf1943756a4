#pragma once

#include "omnipitch/agents/soccer/skills/kick_evaluation.h"
#include "omnipitch/agents/soccer/standard/config.h"

// Every action is valued on one scale: roughly, the chance that it leads to a goal.
namespace omnipitch::soccer {

/// The value of a shot through that window.
[[nodiscard]] double shot_value(const ShotWindow& window, const ActionValueConfig& config);

/// The value of having the ball at `point`: the ground gained, and the shot that it offers.
[[nodiscard]] double position_value(const Game& game, Vec2 point, const ActionValueConfig& config);

/// The expected value of the pass: that of its target if it arrives, and a loss if it does not.
[[nodiscard]] double pass_value(const Game& game, Vec2 from, const Kick& pass,
                                const ActionValueConfig& config);

}  // namespace omnipitch::soccer
