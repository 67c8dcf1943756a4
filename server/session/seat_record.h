#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "omnipitch/server/scenario/scenario.h"

namespace omnipitch {

/// The time limits of a contest, in real seconds. A run under them ends at the first fault.
struct StrictLimits {
  double wait = unlimited;    // for every seat to be taken
  double budget = unlimited;  // for all of a seat's answers together
  double increment = 0.0;     // added to that with each turn
};

enum class SeatFault : std::uint8_t { NeverJoined, Left, MissedTurn, OverBudget };

/// How the clients of one remote seat have behaved in lockstep.
struct SeatRecord {
  bool joined = false;
  bool left = false;
  std::uint64_t turns = 0;  // for which an answer was awaited
  std::uint64_t missed_turns = 0;
  double time_used = 0.0;                     // s of real time
  double longest_turn = 0.0;                  // s of real time
  std::optional<std::uint64_t> last_in_time;  // the latest turn that it answered by the deadline
  std::optional<SeatFault> fault;             // only under strict limits

  void charge_turn(double seconds);
  /// What it may still use, in s; negative once it is over.
  [[nodiscard]] double time_left(const StrictLimits& limits) const;
  /// Call at the end of `turn`. Leaving counts only once an answer is lacking, so that the verdict
  /// does not depend on when the server noticed.
  void judge(const StrictLimits& limits, std::uint64_t turn);
};

/// The remote seats' records as JSON. Both lists are by seat. docs/reference/cli.md describes it.
[[nodiscard]] std::string seat_report(std::span<const SeatSetup> seats,
                                      std::span<const SeatRecord> records);

}  // namespace omnipitch
