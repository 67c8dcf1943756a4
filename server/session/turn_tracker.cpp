#include "omnipitch/server/session/turn_tracker.h"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "omnipitch/core/text.h"

namespace omnipitch {
namespace {

using message::ErrorCode;

constexpr std::uint32_t tolerated_misses = 3;   // in a row; then lockstep goes on without it
constexpr std::chrono::seconds return_time{5};  // that lockstep runs in real time after a loss

}  // namespace

TurnTracker::TurnTracker(SeatAssignments& seats, MessageSender& sender,
                         std::optional<double> deadline, std::optional<StrictLimits> limits)
    : seats_(seats),
      sender_(sender),
      deadline_(deadline),
      limits_(limits),
      records_(seats.setups().size()),
      states_(seats.setups().size()) {}

void TurnTracker::on_join(std::size_t seat) {
  stop_awaiting(seat);
  states_[seat] = {};
  records_[seat].joined = true;
  has_uninformed_ = true;
}

void TurnTracker::on_leave(std::size_t seat) {
  stop_awaiting(seat);
  states_[seat] = {};
  records_[seat].left = true;
  if (is_in_lockstep(seat)) return_by_ = WallClock::now() + return_time;
}

void TurnTracker::send_observations(Simulation& simulation) {
  if (!std::exchange(has_uninformed_, false)) return;
  const auto now = WallClock::now();
  for (const std::size_t seat : seats_.client_seats()) {
    State& state = states_[seat];
    const std::optional<PeerId> holder = seats_.holder(seat);
    if (!holder || state.informed) continue;

    if (is_in_lockstep(seat) && state.misses < tolerated_misses && !state.answered) {
      start_awaiting(seat, now);
    }
    seats_.note_observation(seat, now);
    state.informed = sender_.is_ready(*holder);
    if (state.informed) sender_.send(*holder, turn_, simulation.observe(seat));
    has_uninformed_ = has_uninformed_ || !state.informed;
  }
}

bool TurnTracker::accept_answer(std::size_t seat, std::uint64_t turn) {
  seats_.note_reply(seat);
  if (turn < first_turn_) return false;
  if (turn > turn_) {
    throw ProtocolError(ErrorCode::Value,
                        fmt::format("turn {} has not come; this is turn {}", turn, turn_));
  }
  if (!is_in_lockstep(seat)) return true;

  State& state = states_[seat];
  state.misses = 0;
  if (turn < turn_) {
    sender_.send(
        *seats_.holder(seat),
        message::Error{.code = ErrorCode::TooSlow,
                       .message = "commands came after their turn, and count for a later one"});
  } else if (std::exchange(state.answered, true)) {
    throw ProtocolError(ErrorCode::Value, fmt::format("turn {} is already answered", turn));
  } else if (stop_awaiting(seat) <= *deadline_) {
    records_[seat].last_in_time = turn;
  }
  return true;
}

std::optional<WallClock::time_point> TurnTracker::answers_due() const {
  if (awaited_ == 0) return std::nullopt;
  return all_due_;
}

void TurnTracker::end_turn(double time) {
  for (const std::size_t seat : seats_.client_seats()) {
    if (states_[seat].awaited) note_miss(seat, time);
    if (!limits_ || !is_in_lockstep(seat)) continue;
    records_[seat].judge(*limits_, turn_);
    has_fault_ = has_fault_ || records_[seat].fault.has_value();
  }
  next_turn();
}

void TurnTracker::restart_run() {
  next_turn();
  first_turn_ = turn_;
}

bool TurnTracker::is_in_lockstep(std::size_t seat) const {
  return deadline_ && seats_.seat_at(seat).is_remote();
}

void TurnTracker::start_awaiting(std::size_t seat, WallClock::time_point now) {
  if (std::exchange(states_[seat].awaited, true)) return;
  ++awaited_;
  ++records_[seat].turns;
  states_[seat].asked = now;
  const double time_left = limits_ ? records_[seat].time_left(*limits_) : unlimited;
  all_due_ = std::max(all_due_, now + wall_seconds(std::min(*deadline_, time_left)));
}

void TurnTracker::note_miss(std::size_t seat, double time) {
  stop_awaiting(seat);
  ++records_[seat].missed_turns;
  const bool gives_up = ++states_[seat].misses == tolerated_misses;
  if (gives_up) return_by_ = WallClock::now() + return_time;
  sender_.note(fmt::format("{} missed the deadline at {:.2f} s{}", quote(seats_.seat_at(seat).name),
                           time, gives_up ? "; the run goes on without it until it answers" : ""));
}

double TurnTracker::stop_awaiting(std::size_t seat) {
  if (!std::exchange(states_[seat].awaited, false)) return 0.0;
  --awaited_;
  const std::chrono::duration<double> waited = WallClock::now() - states_[seat].asked;
  records_[seat].charge_turn(waited.count());
  return waited.count();
}

void TurnTracker::next_turn() {
  ++turn_;
  all_due_ = {};
  for (const std::size_t seat : seats_.client_seats()) {
    State& state = states_[seat];
    stop_awaiting(seat);
    state.informed = false;
    state.answered = false;
  }
  has_uninformed_ = true;
}

}  // namespace omnipitch
