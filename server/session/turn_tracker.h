#pragma once

#include <optional>
#include <string>
#include <vector>

#include "omnipitch/server/session/message_sender.h"
#include "omnipitch/server/session/seat_assignments.h"
#include "omnipitch/server/simulation/simulation.h"

namespace omnipitch {

/// Sends each turn's observations, and in lockstep tracks the answers and their deadlines.
/// A turn is a tick, but its number keeps rising after a reset.
class TurnTracker {
 public:
  /// Keeps the references. `deadline` is the time in s for each answer in lockstep; nothing in
  /// real time.
  TurnTracker(SeatAssignments& seats, MessageSender& sender, std::optional<double> deadline,
              std::optional<StrictLimits> limits);

  void on_join(std::size_t seat);
  void on_leave(std::size_t seat);

  /// Sends this turn's observation to each holder who lacks it and is ready for it.
  void send_observations(Simulation& simulation);
  /// Counts the seat's answer to that turn. False if the turn was before the last reset.
  /// Throws `ProtocolError` for a turn that has not come, or is already answered.
  [[nodiscard]] bool accept_answer(std::size_t seat, std::uint64_t turn);

  /// Until when the tick must wait for answers; nothing if all are in.
  [[nodiscard]] std::optional<WallClock::time_point> answers_due() const;
  /// Call before each step, with the simulated time in s. Answers that are still lacking are
  /// missed.
  void end_turn(double time);
  /// Call after a reset, so that answers to the old run are dropped.
  void restart_run();

  [[nodiscard]] std::uint64_t turn() const { return turn_; }
  /// Whether an agent has just dropped out, and should be given real time to reconnect.
  [[nodiscard]] bool expects_return(WallClock::time_point now) const { return now < return_by_; }
  /// Whether a seat has broken the strict limits, which `end_turn` finds out.
  [[nodiscard]] bool has_fault() const { return has_fault_; }
  [[nodiscard]] std::string report() const { return seat_report(seats_.setups(), records_); }

 private:
  struct State {
    bool informed = false;  // it has been sent this turn's observation
    bool answered = false;
    bool awaited = false;
    WallClock::time_point asked;  // when that wait began
    std::uint32_t misses = 0;     // turns in a row
  };

  [[nodiscard]] bool is_in_lockstep(std::size_t seat) const;
  void start_awaiting(std::size_t seat, WallClock::time_point now);
  /// Charges the seat for the wait, and returns its length in s.
  double stop_awaiting(std::size_t seat);
  void note_miss(std::size_t seat, double time);
  void next_turn();

  SeatAssignments& seats_;
  MessageSender& sender_;
  std::optional<double> deadline_;
  std::optional<StrictLimits> limits_;
  std::vector<SeatRecord> records_;  // by seat
  std::vector<State> states_;        // by seat
  std::uint64_t turn_ = 0;
  std::uint64_t first_turn_ = 0;  // of this run
  bool has_uninformed_ = false;
  std::size_t awaited_ = 0;
  WallClock::time_point all_due_;  // of the answers that are awaited
  WallClock::time_point return_by_;
  bool has_fault_ = false;
};

}  // namespace omnipitch
