#pragma once

#include <variant>

#include "omnipitch/core/field.h"

namespace omnipitch {

/// Sends a robot somewhere else, in place of its goal, target or patrol.
struct NewGoal {
  BodyId robot = 0;
  Vec2 goal;  // m
};

/// What an operator can do to a run between two ticks.
using Intervention = std::variant<Placement, NewGoal>;

/// Why it cannot be done: an unknown body, a number that is not finite, a place beyond the walls.
[[nodiscard]] std::optional<std::string> find_fault(const World& world, const Intervention& change);

}  // namespace omnipitch
