#pragma once

#include <optional>
#include <span>
#include <vector>

#include "omnipitch/net/listener.h"
#include "omnipitch/server/session/seat_record.h"
#include "omnipitch/server/session/tokens.h"

namespace omnipitch {

/// Which client holds which seat, and which seat a new client may have.
/// A `seat` is an index in `Scenario::seats`.
class SeatAssignments {
 public:
  /// Keeps `seats`. `deadline` is the time in s for each answer in lockstep; nothing in real time.
  SeatAssignments(std::span<const SeatSetup> seats, std::optional<double> deadline,
                  const std::optional<StrictLimits>& limits);

  /// The seat that `hello` asks for and may have. Throws `ProtocolError` with the reason why not.
  [[nodiscard]] std::size_t choose(const message::Hello& hello, const Tokens& tokens) const;
  void take(std::size_t seat, PeerId peer);
  void leave(std::size_t seat);
  /// Keeps clients out of the seat for two seconds. False if a client holds it.
  [[nodiscard]] bool reserve(std::size_t seat);

  // A holder that leaves an observation unanswered for too long can be replaced.
  void note_observation(std::size_t seat, WallClock::time_point now);
  void note_reply(std::size_t seat) { states_[seat].silent_since.reset(); }

  [[nodiscard]] std::span<const SeatSetup> setups() const { return setups_; }
  [[nodiscard]] const Seat& seat_at(std::size_t seat) const { return setups_[seat].seat; }
  /// The seats that clients can take.
  [[nodiscard]] std::span<const std::size_t> client_seats() const { return client_seats_; }
  [[nodiscard]] std::optional<PeerId> holder(std::size_t seat) const {
    return states_[seat].holder;
  }
  /// Whether there is a remote seat that is worth waiting for.
  [[nodiscard]] bool has_vacancy() const;
  /// By seat.
  [[nodiscard]] std::vector<bool> taken() const;
  /// How often a client has left a remote seat.
  [[nodiscard]] std::uint64_t dropouts() const { return dropouts_; }

 private:
  struct State {
    std::optional<PeerId> holder;
    bool was_ever_taken = false;
    WallClock::time_point reserved_until;
    std::optional<WallClock::time_point> silent_since;  // its oldest observation without a reply
  };

  [[nodiscard]] bool is_free(std::size_t seat) const;
  [[nodiscard]] std::size_t find_named(const message::Hello& hello) const;
  [[nodiscard]] std::size_t find_free(const message::Hello& hello, const Tokens& tokens) const;

  std::span<const SeatSetup> setups_;
  double longest_silence_;  // s
  bool is_strict_;          // then a remote seat can be taken only once
  WallClock::time_point join_by_;
  std::vector<State> states_;  // by seat
  std::vector<std::size_t> client_seats_;
  std::uint64_t dropouts_ = 0;
};

}  // namespace omnipitch
