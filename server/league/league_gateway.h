#pragma once

#include "omnipitch/server/league/external_referee.h"
#include "omnipitch/server/league/league_publisher.h"
#include "omnipitch/server/league/simulated_radio.h"
#include "omnipitch/server/league/team_connection.h"
#include "omnipitch/server/league/teleporter.h"

namespace omnipitch {

/// Makes a session look like grSim or ER-Force's simulator to the league's software.
class LeagueGateway final : public Gateway {
 public:
  /// Opens the ports. `scenario` is the session's own: a match with full squads, whose world a
  /// client may change.
  LeagueGateway(Session& session, Scenario& scenario, LeagueOptions options);

  /// Such as "control 127.0.0.1:10300", for each port that is listened on or sent to.
  [[nodiscard]] const std::vector<std::string>& ports() const { return ports_.notes(); }

  void before_tick() override;
  void after_tick() override;
  void after_reset() override;
  WallClock::time_point while_idle() override;
  [[nodiscard]] bool has_client(std::size_t seat) const override;

 private:
  struct Side {
    SimulatedRadio radio;
    bool has_seat = false;
    bool has_come = false;  // its client has been heard, if only with nothing to say
  };

  void open_ports();
  void open_team_ports(Team team);
  void open_request_port(LeaguePort port, ssl::TeamChannel channel);

  [[nodiscard]] std::string answer_control(Bytes bytes, const Address& sender);
  [[nodiscard]] std::string answer_team(Team team, Bytes bytes, const Address& sender);
  [[nodiscard]] std::string answer_sync(Team team, const Address& sender, Bytes bytes);
  void receive_legacy(ssl::DatagramPort& port, Bytes bytes, const Address& sender);

  /// Adds a problem if it may not.
  [[nodiscard]] bool may_control(const Address& sender, ssl::Problems& problems) const;
  /// Does what it asks, and adds to its problems.
  void control(ssl::ControlRequest& request);
  void rebuild(const World& world);
  void step(double seconds);

  /// Likewise. Empties its commands if the sender may not give them.
  void command(ssl::TeamRequest& request, const Address& sender);
  /// Why the sender may not speak for the team. Otherwise the team counts as having come.
  [[nodiscard]] std::optional<std::string> admit(const Address& sender, Team team);
  void take_seat(Team team, const Address& sender);

  [[nodiscard]] Simulation& simulation() { return session_.live_simulation(); }
  [[nodiscard]] Side& side_of(Team team) { return sides_.at(team); }
  [[nodiscard]] const Seat& seat_of(Team team) const {
    return scenario_.seats[sides_.at(team).radio.seat()].seat;
  }
  [[nodiscard]] bool is_built_in(Team team) const {
    return !seat_of(team).is_for_clients() && !sides_.at(team).has_seat;
  }

  Session& session_;
  Scenario& scenario_;
  LeagueOptions options_;
  LeagueAccess access_;
  LeagueFrame frame_;
  Teleporter teleporter_;
  LeaguePublisher publisher_;
  std::map<Team, Side> sides_;
  std::optional<ExternalReferee> external_referee_;
  double unstepped_ = 0.0;  // s that were asked for, short of a whole tick
  bool has_paused_ = false;
  bool is_rebuilding_ = false;  // the bodies are not yet back in their places
  WallClock::time_point next_idle_frame_;
  LeaguePorts ports_;
};

}  // namespace omnipitch
