#pragma once

#include <deque>

#include "omnipitch/server/league/league_publisher.h"
#include "omnipitch/server/league/simulated_radio.h"
#include "omnipitch/server/league/teleporter.h"

namespace omnipitch {

/// Makes a session look like grSim or ER-Force's simulator to the league's software.
class LeagueGateway final : public Gateway {
 public:
  /// Opens the ports. `scenario` is the session's own: a match with full squads, whose world a
  /// client may change.
  LeagueGateway(Session& session, Scenario& scenario, LeagueOptions options);

  /// Such as "control 127.0.0.1:10300", for each port that is listened on or sent to.
  [[nodiscard]] const std::vector<std::string>& ports() const { return port_notes_; }

  void before_tick() override;
  void after_tick() override;
  void after_reset() override;

 private:
  struct Side {
    SimulatedRadio radio;
    std::optional<std::string> host;  // the only other machine that may command it
    bool has_seat = false;
  };

  void open_ports();
  void open_datagram_port(LeaguePort port, const std::string& host,
                          std::function<void(ssl::DatagramPort&, Bytes, const Address&)> receive);
  void note_port(LeaguePort port, const Address& address);

  [[nodiscard]] std::string answer_control(Bytes bytes);
  [[nodiscard]] std::string answer_team(Team team, Bytes bytes, const Address& sender);
  [[nodiscard]] std::string answer_sync(Team team, Bytes bytes, const Address& sender);
  void receive_legacy(ssl::DatagramPort& port, Bytes bytes, const Address& sender);
  void receive_referee(Bytes bytes, const Address& sender);

  /// Does what it asks, and adds to its problems.
  void control(ssl::ControlRequest& request);
  void rebuild(const World& world);
  /// Likewise. Empties its commands if the sender may not give them.
  void command(ssl::TeamRequest& request, const Address& sender);
  [[nodiscard]] std::optional<std::string> take_seat(Side& side, const Address& sender);
  void follow_referee();
  void flip_frame();

  [[nodiscard]] Simulation& simulation() { return session_.live_simulation(); }
  [[nodiscard]] Side& side_of(Team team) { return sides_.at(team); }

  Session& session_;
  Scenario& scenario_;
  LeagueOptions options_;
  LeagueFrame frame_;
  Teleporter teleporter_;
  LeaguePublisher publisher_;
  std::map<Team, Side> sides_;
  std::optional<ssl::RefereeFollower> follower_;
  std::optional<std::string> referee_host_;  // the one that is obeyed
  double unstepped_ = 0.0;                   // s that were asked for, short of a whole tick
  bool has_paused_ = false;
  bool is_rebuilding_ = false;  // the bodies are not yet back in their places
  std::deque<ssl::DatagramPort> datagram_ports_;
  std::deque<ssl::RequestPort> request_ports_;
  std::vector<std::string> port_notes_;
};

}  // namespace omnipitch
