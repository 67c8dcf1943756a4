#pragma once

#include <cstdint>
#include <string>

#include "omnipitch/core/world.h"

namespace omnipitch {

/// The scoreboard. Blue attacks +x and yellow attacks -x, in both halves.
struct MatchState {
  std::uint32_t blue_goals = 0;
  std::uint32_t yellow_goals = 0;
  std::uint32_t half = 0;  // 1 or 2; 0 where there is no referee
  double time_left = 0.0;  // s of this half
};

/// +1 for the team that attacks +x, -1 for the other.
[[nodiscard]] constexpr double attack_sign(Team team) { return team == Team::Yellow ? -1.0 : 1.0; }

/// Something that happened, for results and spectators.
struct Event {
  double time = 0.0;  // s
  std::string type;   // the league's name in lower case, such as "goal"
  Team team = Team::None;
  Vec2 position;  // m
};

}  // namespace omnipitch
