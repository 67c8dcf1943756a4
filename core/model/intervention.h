#pragma once

#include <optional>
#include <string>
#include <variant>

#include "omnipitch/core/model/snapshot.h"

namespace omnipitch {

/// Puts a body somewhere by hand, or takes it off the field.
struct Placement {
  BodyId id = 0;
  BodyState state;
  double height = 0.0;   // m, the ball only
  double climb = 0.0;    // m/s, the ball only
  bool rolling = false;  // the ball only: it does not slide first
};

/// Sends a robot somewhere else, in place of its goal, target or patrol.
struct NewGoal {
  BodyId robot = 0;
  Vec2 goal;  // m
};

/// What an operator can do to a run between two ticks.
using Intervention = std::variant<Placement, NewGoal>;

/// Whether robots on a bridged floor may move.
enum class Arming : std::uint8_t {
  None,  // there is no bridge
  Disarmed,
  Armed,
  EmergencyStop,  // holds until the operator disarms
};

/// Why it cannot be done: an unknown body, a number that is not finite, a place beyond the walls.
[[nodiscard]] std::optional<std::string> find_fault(const World& world, const Intervention& change);

}  // namespace omnipitch
