#pragma once

#include <vector>

#include "omnipitch/server/session/seat_assignments.h"
#include "omnipitch/server/simulation/simulation.h"

namespace omnipitch {

/// A client's command holds for this long, in s of simulated time. Then the robot stops.
inline constexpr double command_lifetime = 0.15;

/// Checks clients' commands and drawings, passes them to the simulation, and lets them expire.
class ClientCommands {
 public:
  /// Keeps the reference.
  explicit ClientCommands(const SeatAssignments& seats)
      : seats_(seats), expires_at_(seats.setups().size()) {}

  /// Takes the drawings out of `commands`. Bad commands throw `ProtocolError` and change nothing.
  void apply(std::size_t seat, message::Commands& commands, Simulation& simulation);

  /// The seat's commands no longer hold, as when its client has left.
  void expire(std::size_t seat) { expires_at_[seat] = 0.0; }
  void expire_all();

  /// Call before each step. It stops the bodies whose commands have expired.
  void stop_expired(Simulation& simulation) const;

 private:
  const SeatAssignments& seats_;
  std::vector<double> expires_at_;  // s of simulated time, by seat
};

}  // namespace omnipitch
