#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "omnipitch/core/model/match.h"
#include "omnipitch/core/model/snapshot.h"
#include "omnipitch/net/protocol/framing.h"

namespace omnipitch::ssl {

/// Encodes our referee's state as the league's referee packets.
class RefereeAnnouncer {
 public:
  explicit RefereeAnnouncer(std::string uuid) : uuid_(std::move(uuid)) {}

  /// Call once for each tick, with its events. `time` is the run's and `clock` the packets', in s.
  /// Places are turned into the league's frame where the teams have changed ends.
  /// Returns a packet on each change, and otherwise about 60 times a second.
  [[nodiscard]] std::optional<std::string> announce(const World& world, const MatchState& match,
                                                    std::span<const Event> events, double time,
                                                    double clock);

 private:
  std::string uuid_;
  std::optional<MatchState> last_;
  double last_time_ = 0.0;  // s
  Team kicked_off_first_ = Team::None;
  int command_ = 0;
  std::uint32_t command_count_ = 0;
  double command_clock_ = 0.0;  // s
  double last_sent_ = -unlimited;
  std::vector<Event> events_;  // since play last went on, with their times on the packets' clock
};

/// Makes a match's state from a game controller's packets. Places are in the packets' frame.
class RefereeFollower {
 public:
  /// Until the first packet, the state is a halt.
  explicit RefereeFollower(const PlayLimits& limits);

  /// Returns the events that are new, or nothing if it is no referee packet.
  std::optional<std::vector<Event>> receive(Bytes bytes, const World& world, const Scene& now);

  /// Call once for each tick: the packets do not say when a kick has put the ball in play.
  void update(const World& world, const Scene& now);

  /// The run's time begins again at 0.
  void restart_run();

  [[nodiscard]] const MatchState& state() const { return state_; }
  [[nodiscard]] bool blue_defends_positive_x() const { return blue_defends_positive_x_; }
  [[nodiscard]] bool has_next_command() const { return has_next_command_; }
  /// The controller starts no match without one.
  [[nodiscard]] bool has_match_type() const { return has_match_type_; }

 private:
  MatchState state_;
  bool blue_defends_positive_x_ = false;
  bool has_next_command_ = false;
  bool has_match_type_ = false;
  std::optional<std::pair<std::uint32_t, int>> command_;  // with its counter first
  std::vector<std::string> known_events_;                 // those of the latest packet
};

}  // namespace omnipitch::ssl
