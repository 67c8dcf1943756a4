#pragma once

#include <deque>
#include <unordered_map>

#include "omnipitch/server/session/client_commands.h"
#include "omnipitch/server/session/gateway.h"
#include "omnipitch/server/session/log_flusher.h"
#include "omnipitch/server/session/run_clock.h"
#include "omnipitch/server/session/seat_assignments.h"
#include "omnipitch/server/session/spectators.h"
#include "omnipitch/server/session/state_trust.h"
#include "omnipitch/server/session/turn_tracker.h"
#include "omnipitch/server/simulation/run.h"

namespace omnipitch {

struct SessionOptions {
  Address address;
  Tokens::ByName tokens;  // with any, or away from loopback, every seat needs one
  Timing timing;
  std::optional<StrictLimits> strict;  // only in lockstep
  bool awaits_spectator = false;       // the run starts when a spectator or an operator is there
  bool awaits_teams = false;           // the run starts when each remote seat has a client
  bool stays = false;                  // after the run, so that an operator can reset it
  std::vector<std::string> trusted_states;  // that an operator may restore, whoever saved them
  MessageSender::Notes notes;
  std::function<void(const Event&)> on_event;
};

/// A run that is served over TCP: who is connected, what each may do, and when the tick comes.
class Session final : private PeerHandler {
 public:
  /// Starts to listen.
  Session(RunSetup setup, SessionOptions options);

  [[nodiscard]] Address address() const { return listener_.address(); }
  [[nodiscard]] const Tokens& tokens() const { return tokens_; }
  [[nodiscard]] const Simulation& simulation() const { return run_->simulation(); }
  /// Once `serve` has returned.
  [[nodiscard]] const RunResult& result() const { return run_->result(); }
  /// How often an agent has left a remote seat.
  [[nodiscard]] std::uint64_t dropouts() const { return seats_.dropouts(); }
  /// How each remote seat has behaved, as JSON.
  [[nodiscard]] std::string seat_report() const { return turns_.report(); }

  /// Serves until the run is over or `should_stop` says so, which it is asked at least every 50 ms.
  void serve(const std::function<bool()>& should_stop);

  // For a gateway, which must last until `serve` has returned.
  void attach(Gateway& gateway) { gateway_ = &gateway; }
  [[nodiscard]] EventLoop& loop() { return listener_.loop(); }
  [[nodiscard]] Simulation& live_simulation() { return run_->simulation(); }
  [[nodiscard]] RunClock& clock() { return clock_; }
  [[nodiscard]] bool is_held(std::size_t seat) const { return seats_.holder(seat).has_value(); }
  /// Whether it was told to, even if they have come since.
  [[nodiscard]] bool awaits_teams() const { return awaits_teams_; }
  [[nodiscard]] bool is_awaiting_teams() const {
    return awaits_teams_ && clock_.state() == message::Clock::Waiting;
  }
  /// Keeps clients out of the seat for a while. False if one holds it.
  [[nodiscard]] bool reserve(std::size_t seat) { return seats_.reserve(seat); }
  /// Ticks at once, whatever the clock says, but not past the end of the run.
  void step_now(std::uint64_t ticks);
  /// Starts the scenario again. `between` is called while no run needs the scenario.
  void reset(const std::function<void()>& between = nullptr);
  /// Returns the reason if it is refused.
  [[nodiscard]] std::optional<std::string> ask_referee(const RefereeRequest& request);
  void note(const std::string& text) { sender_.note(text); }

 private:
  struct Client {
    std::optional<message::Role> role;  // nothing before its `Hello`
    std::optional<std::size_t> seat;
    RateLimiter messages{/*burst=*/100'000, /*per_second=*/20'000};
    std::uint64_t last_turn = 0;  // at its last message
  };
  struct Request {
    PeerId peer = 0;
    std::uint32_t number = 0;
    std::uint64_t done_at = 0;  // the turn
    std::string state;          // that it has saved
  };

  // The tick: session.cpp
  [[nodiscard]] bool is_floor_real() const {
    return setup_.hardware != nullptr && setup_.hardware->is_real();
  }
  [[nodiscard]] Arming arming() const {
    return setup_.hardware != nullptr ? setup_.hardware->arming() : Arming::None;
  }
  void start_when_ready();
  [[nodiscard]] bool lacks_a_team() const;
  void poll();
  void tick();
  void publish(std::span<const PeerId> forced = {});
  void end_run();
  /// After a reset or a restore.
  void announce_run();

  // The operator: session_operator.cpp
  void handle_control(PeerId peer, const message::Control& control);
  void set_arming(Arming wanted);
  [[nodiscard]] std::string save_state();
  void restore_state(std::string_view state);
  void confirm_requests();

  // Clients: session_clients.cpp
  void on_connect(PeerId peer) override;
  void on_message(PeerId peer, Bytes bytes) override;
  void on_fault(PeerId peer, const ProtocolError& fault) override;
  void on_disconnect(PeerId peer) override;
  void handle(PeerId peer, const Client& client);
  void admit(PeerId peer, const message::Hello& hello);
  [[nodiscard]] DrawingAccess drawing_access_of(const std::string& token) const;
  void welcome(PeerId peer);
  /// A lidar seat gets only its own part of it.
  void send_result(PeerId peer, const message::End& whole);
  void drop_clients_without_hello(WallClock::time_point now);

  RunSetup setup_;
  bool awaits_spectator_;
  bool awaits_teams_;
  bool stays_;
  std::function<void(const Event&)> on_event_;
  Listener listener_;
  MessageSender sender_;
  Tokens tokens_;
  StateTrust state_trust_;
  SeatAssignments seats_;
  TurnTracker turns_;
  ClientCommands commands_;
  Spectators spectators_;
  RunClock clock_;
  std::unique_ptr<Run> run_;
  LogFlusher log_flusher_;
  Gateway* gateway_ = nullptr;
  std::unordered_map<PeerId, Client> clients_;
  std::deque<std::pair<PeerId, WallClock::time_point>>
      hello_deadlines_;            // and when its `Hello` is due
  std::vector<Request> requests_;  // not yet confirmed
  message::FromClient received_;
  WallClock::time_point next_update_;
  bool has_polled_ = false;  // since the last tick
};

}  // namespace omnipitch
