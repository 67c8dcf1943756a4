#include "omnipitch/server/session/seat_assignments.h"

#include <algorithm>

#include <fmt/core.h>

#include "omnipitch/core/text.h"

namespace omnipitch {
namespace {

using message::ErrorCode;

constexpr double replaceable_after = 2.0;  // s of silence; then another client may take over

}  // namespace

SeatAssignments::SeatAssignments(std::span<const SeatSetup> seats, std::optional<double> deadline,
                                 const std::optional<StrictLimits>& limits)
    : setups_(seats),
      longest_silence_(std::max(replaceable_after, deadline.value_or(0.0))),
      is_strict_(deadline && limits),
      join_by_(WallClock::now() + wall_seconds(limits.value_or(StrictLimits{}).wait)),
      states_(seats.size()) {
  for (std::size_t seat = 0; seat < setups_.size(); ++seat) {
    if (seat_at(seat).is_for_clients()) client_seats_.push_back(seat);
  }
}

std::size_t SeatAssignments::choose(const message::Hello& hello, const Tokens& tokens) const {
  if (hello.team == Team::None && hello.body.empty()) return find_free(hello, tokens);

  const std::size_t index = find_named(hello);
  const Seat& seat = seat_at(index);
  if (!seat.is_for_clients()) {
    const std::string flag = seat.team == Team::None ? "planner" : seat.name;
    throw ProtocolError(ErrorCode::Seat,
                        fmt::format("{} is played by the built-in {}; to open it to a client, "
                                    "start the server with --{} remote",
                                    quote(seat.name), quote(seat.agent), flag));
  }
  if (!tokens.opens(seat.name, hello.token)) {
    throw ProtocolError(ErrorCode::Token,
                        fmt::format("{} token for the seat {}",
                                    hello.token.empty() ? "missing" : "wrong", quote(seat.name)));
  }
  if (!is_free(index)) {
    throw ProtocolError(ErrorCode::Seat, fmt::format("the seat {} is taken", quote(seat.name)));
  }
  return index;
}

void SeatAssignments::take(std::size_t seat, PeerId peer) {
  states_[seat] = {.holder = peer, .was_ever_taken = true};
}

void SeatAssignments::leave(std::size_t seat) {
  states_[seat] = {.was_ever_taken = true};
  if (seat_at(seat).is_remote()) ++dropouts_;
}

bool SeatAssignments::reserve(std::size_t seat) {
  if (states_[seat].holder) return false;
  states_[seat].reserved_until = WallClock::now() + wall_seconds(replaceable_after);
  return true;
}

void SeatAssignments::note_observation(std::size_t seat, WallClock::time_point now) {
  if (!states_[seat].silent_since) states_[seat].silent_since = now;
}

bool SeatAssignments::has_vacancy() const {
  const auto is_vacant = [&](std::size_t seat) {
    const State& state = states_[seat];
    return seat_at(seat).is_remote() && (is_strict_ ? !state.was_ever_taken : !state.holder);
  };
  return WallClock::now() < join_by_ && std::ranges::any_of(client_seats_, is_vacant);
}

std::vector<bool> SeatAssignments::taken() const {
  std::vector<bool> taken(states_.size());
  for (const std::size_t seat : client_seats_) taken[seat] = states_[seat].holder.has_value();
  return taken;
}

bool SeatAssignments::is_free(std::size_t seat) const {
  const State& state = states_[seat];
  if (is_strict_ && seat_at(seat).is_remote()) return !state.was_ever_taken;

  const auto now = WallClock::now();
  if (now < state.reserved_until) return false;
  return !state.holder ||
         (state.silent_since && now > *state.silent_since + wall_seconds(longest_silence_));
}

std::size_t SeatAssignments::find_named(const message::Hello& hello) const {
  const bool wants_team = hello.body.empty();
  const std::string name = wants_team ? std::string(name_of(hello.team)) : hello.body;
  for (std::size_t seat = 0; seat < setups_.size(); ++seat) {
    if (seat_at(seat).name == name && (seat_at(seat).team != Team::None) == wants_team) return seat;
  }
  std::vector<std::string> names;
  for (const std::size_t seat : client_seats_) {
    const bool is_team = seat_at(seat).team != Team::None;
    names.push_back(is_team ? "the team " + seat_at(seat).name : quote(seat_at(seat).name));
  }
  throw ProtocolError(ErrorCode::Seat,
                      fmt::format("there is no seat for the {} {}; clients can take {}",
                                  wants_team ? "team" : "body", quote(name),
                                  names.empty() ? "none" : list_of(names)));
}

std::size_t SeatAssignments::find_free(const message::Hello& hello, const Tokens& tokens) const {
  std::vector<std::size_t> allowed;
  std::ranges::copy_if(client_seats_, std::back_inserter(allowed), [&](std::size_t seat) {
    return tokens.opens(seat_at(seat).name, hello.token);
  });
  if (allowed.empty() && !client_seats_.empty()) {
    throw ProtocolError(ErrorCode::Token,
                        hello.token.empty() ? "missing token" : "wrong token: it opens no seat");
  }

  // An agent never takes a person's seat. A driver prefers one, and anyone prefers an empty one.
  const bool is_driver = hello.role == message::Role::Driver;
  std::erase_if(allowed, [&](std::size_t seat) {
    return !is_free(seat) || (seat_at(seat).is_human() && !is_driver);
  });
  if (allowed.empty()) {
    throw ProtocolError(ErrorCode::Seat, client_seats_.empty() ? "this scenario has no remote seat"
                                                               : "every remote seat is taken");
  }
  return std::ranges::min(allowed, {}, [&](std::size_t seat) {
    return std::pair(states_[seat].holder.has_value(), !seat_at(seat).is_human());
  });
}

}  // namespace omnipitch
