#pragma once

#include <deque>

#include "omnipitch/core/math/random.h"
#include "omnipitch/net/ssl/requests.h"
#include "omnipitch/server/league/league_frame.h"
#include "omnipitch/server/simulation/simulation.h"

namespace omnipitch {

/// Between one team's league client and its robots: commands with their loss, delay and expiry,
/// and what the robots report back.
class SimulatedRadio {
 public:
  /// `seat` is the team's index in `Scenario::seats`.
  SimulatedRadio(std::size_t seat, std::uint64_t seed) : seat_(seat), random_(seed) {}

  [[nodiscard]] std::size_t seat() const { return seat_; }

  void transmit(std::span<const message::BodyCommand> commands, const Realism& realism,
                double time);
  /// Makes the commands that are on their way last through a step of that many seconds.
  void extend_lifetimes(double step);

  /// Call before each tick while the client has the seat. Robots without a live command stop.
  void command(Simulation& simulation, const LeagueFrame& frame);
  /// Call after each tick.
  void update(const Simulation& simulation);
  void restart_run();

  /// From each of the commanded robots that is on the field, and whose answer is not lost.
  [[nodiscard]] std::vector<ssl::Feedback> feedback(std::span<const message::BodyCommand> commands,
                                                    Simulation& simulation, double loss);
  /// The same, but only where it differs from what this last returned.
  [[nodiscard]] std::vector<ssl::Feedback> changed_feedback(
      std::span<const message::BodyCommand> commands, Simulation& simulation);

 private:
  struct Packet {
    message::BodyCommand command;
    double arrives = 0.0;  // s
    double expires = 0.0;  // s
  };
  struct Robot {
    Packet packet;
    double kicked_at = -unlimited;  // s
    bool chipped = false;
    std::optional<ssl::Feedback> reported;
  };

  std::size_t seat_;
  Random random_;
  std::deque<Packet> in_flight_;
  std::array<Robot, ssl::squad_size> robots_{};  // by number
};

}  // namespace omnipitch
