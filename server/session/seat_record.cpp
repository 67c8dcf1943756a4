#include "omnipitch/server/session/seat_record.h"

#include <algorithm>
#include <array>

#include <nlohmann/json.hpp>

namespace omnipitch {
namespace {

constexpr int seat_report_format = 1;
constexpr std::array seat_fault_names{"never_joined", "left", "missed_turn", "over_budget"};

}  // namespace

void SeatRecord::charge_turn(double seconds) {
  time_used += seconds;
  longest_turn = std::max(longest_turn, seconds);
}

double SeatRecord::time_left(const StrictLimits& limits) const {
  return limits.budget + limits.increment * static_cast<double>(turns) - time_used;
}

void SeatRecord::judge(const StrictLimits& limits, std::uint64_t turn) {
  const bool has_answered = last_in_time == turn;
  if (!joined) {
    fault = SeatFault::NeverJoined;
  } else if (time_left(limits) <= 0.0) {
    fault = SeatFault::OverBudget;
  } else if (!has_answered) {
    fault = left ? SeatFault::Left : SeatFault::MissedTurn;
  }
}

std::string seat_report(std::span<const SeatSetup> seats, std::span<const SeatRecord> records) {
  using Report = nlohmann::ordered_json;
  Report rows = Report::array();
  for (std::size_t seat = 0; seat < seats.size(); ++seat) {
    if (!seats[seat].seat.is_remote()) continue;
    const SeatRecord& seen = records[seat];
    rows.push_back(
        {{"name", seats[seat].seat.name},
         {"fault",
          seen.fault ? Report(seat_fault_names[static_cast<std::size_t>(*seen.fault)]) : Report()},
         {"joined", seen.joined},
         {"left", seen.left},
         {"turns", seen.turns},
         {"missed_turns", seen.missed_turns},
         {"time_used", seen.time_used},
         {"longest_turn", seen.longest_turn}});
  }
  return Report{{"format", seat_report_format}, {"seats", rows}}.dump();
}

}  // namespace omnipitch
