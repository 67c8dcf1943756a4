#pragma once

#include <string>

#include "omnipitch/core/model/world.h"

namespace omnipitch {

/// The name that stands for a client, wherever a planner or a strategy may stand.
inline constexpr std::string_view remote_agent = "remote";
/// The same for a person at a viewer. Nothing ever waits for one.
inline constexpr std::string_view human_agent = "human";

/// A place for one agent: a robot, a team or a driven obstacle.
struct Seat {
  std::string name;        // the body's, or the team's colour
  std::string agent;       // a planner, a strategy, `remote_agent` or `human_agent`
  Team team = Team::None;  // None unless it is a whole team
  BodyId first = 0;        // its bodies have consecutive ids
  BodyId count = 1;

  [[nodiscard]] bool is_human() const { return agent == human_agent; }
  [[nodiscard]] bool is_remote() const { return agent == remote_agent; }
  [[nodiscard]] bool is_for_clients() const { return is_remote() || is_human(); }
  [[nodiscard]] bool owns(BodyId id) const { return id >= first && id - first < count; }
};

}  // namespace omnipitch
