#pragma once

#include <map>

#include "omnipitch/server/session/message_sender.h"
#include "omnipitch/server/simulation/simulation.h"

namespace omnipitch {

/// Whose drawings a spectator may see.
struct DrawingAccess {
  bool all = false;
  std::optional<std::uint32_t> seat;

  friend auto operator<=>(const DrawingAccess&, const DrawingAccess&) = default;
};

/// The spectators and operators. Each gets the newest state whenever it has read the one before,
/// and every event. Those who see the same share one encoding.
class Spectators {
 public:
  explicit Spectators(MessageSender& sender) : sender_(sender) {}

  void add(PeerId peer, DrawingAccess access) { spectators_[peer] = {.access = access}; }
  void remove(PeerId peer) { spectators_.erase(peer); }
  void subscribe(PeerId peer, bool drawings) { spectators_.at(peer).wants_drawings = drawings; }

  [[nodiscard]] bool is_empty() const { return spectators_.empty(); }
  [[nodiscard]] bool wants_drawings() const;

  /// There is something new to show.
  void invalidate();
  /// After a reset, when the events begin again.
  void restart_run();

  /// Whether any spectator lacks the newest state and has an empty send queue.
  [[nodiscard]] bool has_recipients() const;
  /// Brings those up to date, and `forced` as well, ready or not.
  void publish(const Simulation& simulation, const message::Status& status,
               std::span<const PeerId> forced = {});

 private:
  struct Spectator {
    DrawingAccess access;
    bool wants_drawings = false;
    bool is_behind = true;
    std::size_t events_sent = 0;
  };

  Bytes encode_for(const DrawingAccess& access, const std::vector<SeatDrawing>& drawings);

  MessageSender& sender_;
  std::map<PeerId, Spectator> spectators_;
  Encoder encoder_;
  message::Update update_;
};

}  // namespace omnipitch
