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

/// Whether the body was put beyond the walls. No referee brings it back from there.
[[nodiscard]] inline bool is_benched(const World& world, const BodyState& state) {
  return !state.present && !world.bounds().contains(state.position);
}

/// Sends a robot somewhere else, in place of its goal, target or patrol.
struct NewGoal {
  BodyId robot = 0;
  Vec2 goal;  // m
};

/// What a team asks of the referee.
struct RefereeRequest {
  enum class Kind : std::uint8_t {
    Timeout,          // at the next stop
    EndTimeout,       // ends it, or withdraws the request
    Substitution,     // at the next stop; of `robot`, or else of one in the substitution area
    EndSubstitution,  // ends it, or withdraws the request
    Keeper,           // `robot` becomes the keeper
    TakeOff,          // `robot` is the next to leave for a card
  };

  Kind kind = Kind::Timeout;
  Team team = Team::None;
  std::optional<BodyId> robot;
};

/// What an operator can do to a run between two ticks.
using Intervention = std::variant<Placement, NewGoal, RefereeRequest>;

/// Whether robots on a bridged floor may move.
enum class Arming : std::uint8_t {
  None,  // there is no bridge
  Disarmed,
  Armed,
  EmergencyStop,  // holds until the operator disarms
};

/// Why it cannot be done: an unknown body, a number that is not finite, a place beyond the walls.
/// Only a body that is off the field may lie there.
[[nodiscard]] std::optional<std::string> find_fault(const World& world, const Intervention& change);

}  // namespace omnipitch
