#pragma once

#include <span>

#include "omnipitch/core/model/command.h"

// What a policy does: numbers from -1 to 1. docs/guides/learning.md lists them.
namespace omnipitch {

/// For each robot.
[[nodiscard]] constexpr std::size_t action_count(bool is_player) { return is_player ? 5 : 3; }

[[nodiscard]] bool has_nan(std::span<const float> actions);

/// Turns a row of actions for each robot into its command. `legal_kick` is the fastest that the
/// rules allow, in m/s. No action is NaN.
void read_actions(const RobotSpec& spec, bool is_player, double legal_kick,
                  std::span<const float> rows, std::span<Command> commands);

}  // namespace omnipitch
