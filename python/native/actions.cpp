#include "actions.h"

#include <algorithm>

namespace omnipitch {
namespace {

enum ActionIndex : std::uint8_t { Forward, Left, Turn, Kick, Dribble };

constexpr double max_policy_turn_rate = 10.0;  // rad/s

using TwoNumbers = double __attribute__((vector_size(2 * sizeof(double))));

/// Each within `least` and 1. An untrained policy's actions are random, and so would a branch on
/// them be; a choice between vectors is none.
TwoNumbers shares(float first, float second, double least) {
  const TwoNumbers both{first, second};
  const TwoNumbers at_least = both > least ? both : least;
  return at_least < 1.0 ? at_least : 1.0;
}

}  // namespace

bool has_nan(std::span<const float> actions) {
  int found = 0;  // with no early exit, so that the loop uses vector instructions
  for (const float value : actions) found |= std::isnan(value) ? 1 : 0;
  return found != 0;
}

void read_actions(const RobotSpec& spec, bool is_player, double legal_kick,
                  std::span<const float> rows, std::span<Command> commands) {
  const double top_turn_rate = std::min(spec.limits.max_turn_rate, max_policy_turn_rate);
  for (Command& command : commands) {
    const TwoNumbers way = shares(rows[Forward], rows[Left], -1);
    const TwoNumbers size = TwoNumbers{} + length({way[0], way[1]});
    const TwoNumbers velocity = way * (1 / (size > 1.0 ? size : 1.0)) * spec.limits.max_speed;
    command = {.mode = CommandMode::Local,
               .velocity = {velocity[0], velocity[1]},
               .omega = shares(rows[Turn], 0, -1)[0] * top_turn_rate};
    if (is_player && spec.kicker) {
      const TwoNumbers handling = shares(rows[Kick], rows[Dribble], 0);
      command.kick_speed = handling[0] * std::min(spec.kicker->max_kick_speed, legal_kick);
      command.dribbler = handling[1];
    }
    rows = rows.subspan(action_count(is_player));
  }
}

}  // namespace omnipitch
