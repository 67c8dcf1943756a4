#pragma once

#include <deque>

#include "omnipitch/net/ssl/ports.h"
#include "omnipitch/net/ssl/referee.h"
#include "omnipitch/net/ssl/vision.h"
#include "omnipitch/server/league/league_frame.h"
#include "omnipitch/server/league/league_ports.h"
#include "omnipitch/server/session/session.h"

namespace omnipitch {

/// Sends what a league field sends to everyone: vision, tracked vision and the referee's packets.
class LeaguePublisher {
 public:
  /// Keeps the references, and follows changes of the options' realism and ports.
  LeaguePublisher(Session& session, LeagueOptions& options, const LeagueFrame& frame);

  /// Call after each tick.
  void publish();
  /// Another frame while the run stands still. The packets' clock goes on.
  void publish_again();
  /// Call at tick 0 of each run.
  void begin_run();

  /// The newest vision packets that have been sent, one for each camera.
  [[nodiscard]] const std::vector<std::string>& latest_vision() const { return latest_vision_; }

 private:
  struct DelayedVision {
    double due = 0.0;  // s on the packets' clock
    std::vector<std::string> packets;
  };

  void send_frame(Snapshot now, std::span<const Event> events);
  void send(const std::string& packet, const std::string& host, LeaguePort port);

  Session& session_;
  LeagueOptions& options_;
  const LeagueFrame& frame_;
  SendingRoute route_;
  ssl::DatagramPort socket_;
  double epoch_;             // s on the packets' clock at tick 0
  std::uint64_t ticks_ = 0;  // of all runs and pauses, so that the packets' clock never goes back
  ssl::Vision vision_;
  ssl::TrackedVision tracker_;
  ssl::RefereeAnnouncer referee_;
  std::deque<DelayedVision> delayed_;
  std::vector<std::string> latest_vision_;
  bool has_reported_failure_ = false;
};

}  // namespace omnipitch
