#pragma once

#include "omnipitch/server/session/message_sender.h"
#include "omnipitch/server/session/seat_record.h"
#include "omnipitch/server/session/tokens.h"
#include "omnipitch/server/simulation/simulation.h"

namespace omnipitch {

/// The seats that clients can take: who holds each, what it has been told and what it has answered.
class ClientSeats {
 public:
  /// `deadline` is the time in seconds for each answer in lockstep; nothing in real time.
  ClientSeats(const Scenario& scenario, MessageSender& sender, std::optional<double> deadline,
              std::optional<StrictLimits> limits);

  /// The seat that `hello` asks for and may have. Throws `ProtocolError` with the reason why not.
  [[nodiscard]] std::size_t choose(const message::Hello& hello, const Tokens& tokens) const;
  [[nodiscard]] std::optional<PeerId> holder(std::size_t seat) const {
    return states_[seat].holder;
  }
  void take(std::size_t seat, PeerId peer);
  void leave(std::size_t seat);
  /// Counts it as taken for as long as a silent client keeps its seat. False if a client holds it.
  [[nodiscard]] bool reserve(std::size_t seat);

  /// Sends this turn's observation to each holder who lacks it and is ready for it.
  void send_observations(Simulation& simulation);
  /// Throws `ProtocolError` for bad commands, which then count as an answer that changes nothing.
  void receive(std::size_t seat, message::Commands& commands, Simulation& simulation);

  /// Until when the tick must wait for answers; nothing if all are in.
  [[nodiscard]] std::optional<WallClock::time_point> answers_due() const;
  /// Call before each step. It stops the bodies of silent and vanished clients.
  void end_turn(Simulation& simulation);
  /// Call after a reset, so that answers to the old run are dropped.
  void restart_run();

  [[nodiscard]] std::uint64_t turn() const { return turn_; }
  /// Whether there is a remote seat that is worth waiting for.
  [[nodiscard]] bool has_vacancy() const;
  [[nodiscard]] std::vector<bool> taken() const;
  /// Whether an agent has just dropped out, and should be given real time to come back in.
  [[nodiscard]] bool expects_return(WallClock::time_point now) const { return now < return_by_; }
  [[nodiscard]] std::uint64_t dropouts() const { return dropouts_; }
  /// Whether a seat has broken the strict limits, which `end_turn` finds out.
  [[nodiscard]] bool has_fault() const { return has_fault_; }
  [[nodiscard]] std::string report() const { return seat_report(setups_, records_); }

 private:
  struct State {
    std::optional<PeerId> holder;
    WallClock::time_point lent_until;
    bool informed = false;  // it has been sent this turn's observation
    bool answered = false;
    bool awaited = false;
    WallClock::time_point asked;                      // when that wait began
    std::uint32_t misses = 0;                         // turns in a row
    std::optional<WallClock::time_point> owes_since;  // its oldest observation without any reply
    double commands_expire = 0.0;                     // s of simulated time
  };

  [[nodiscard]] const Seat& seat_at(std::size_t seat) const { return setups_[seat].seat; }
  [[nodiscard]] bool is_in_lockstep(std::size_t seat) const;
  [[nodiscard]] bool is_free(std::size_t seat) const;
  [[nodiscard]] std::size_t find_named(const message::Hello& hello) const;
  [[nodiscard]] std::size_t find_free(const message::Hello& hello, const Tokens& tokens) const;
  void note_answer(std::size_t seat, std::uint64_t turn);
  void note_miss(std::size_t seat, double time);
  /// Charges the seat for the wait, and returns its length in s.
  double stop_awaiting(std::size_t seat);
  void next_turn();

  std::span<const SeatSetup> setups_;
  MessageSender& sender_;
  std::optional<double> deadline_;
  std::optional<StrictLimits> limits_;
  std::vector<SeatRecord> records_;  // by seat
  std::vector<State> states_;        // by seat
  std::vector<std::size_t> open_;    // the seats that are for clients
  std::uint64_t turn_ = 0;
  std::uint64_t first_turn_ = 0;  // of this run
  bool has_uninformed_ = false;
  std::size_t awaited_ = 0;
  WallClock::time_point all_due_;  // of the answers that are awaited
  WallClock::time_point join_by_;
  WallClock::time_point return_by_;
  std::uint64_t dropouts_ = 0;
  bool has_fault_ = false;
};

}  // namespace omnipitch
