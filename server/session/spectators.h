#pragma once

#include <map>

#include "omnipitch/server/session/message_sender.h"
#include "omnipitch/server/simulation/simulation.h"

namespace omnipitch {

/// Whose drawings a spectator may see.
struct Clearance {
  bool all = false;
  std::optional<std::uint32_t> seat;

  friend auto operator<=>(const Clearance&, const Clearance&) = default;
};

/// The spectators and operators. Each gets the newest state whenever it has read the one before,
/// and every event. Those who see the same share one encoding.
class Audience {
 public:
  explicit Audience(Post& post) : post_(post) {}

  void admit(PeerId peer, Clearance clearance) { watchers_[peer] = {.clearance = clearance}; }
  void dismiss(PeerId peer) { watchers_.erase(peer); }
  void subscribe(PeerId peer, bool drawings) { watchers_.at(peer).wants_drawings = drawings; }

  [[nodiscard]] bool is_empty() const { return watchers_.empty(); }
  [[nodiscard]] bool wants_drawings() const;

  /// There is something new to show.
  void invalidate();
  /// After a reset, when the events begin again.
  void start_over();

  /// Whether anyone is both behind and ready.
  [[nodiscard]] bool has_takers() const;
  /// Brings those up to date, and `urged` as well, ready or not.
  void publish(const Simulation& simulation, const message::Status& status,
               std::span<const PeerId> urged = {});

 private:
  struct Watcher {
    Clearance clearance;
    bool wants_drawings = false;
    bool is_behind = true;
    std::size_t events_sent = 0;
  };

  Bytes encode_for(const Clearance& clearance, const std::vector<SeatDrawing>& drawings);

  Post& post_;
  std::map<PeerId, Watcher> watchers_;
  Encoder encoder_;
  message::Update update_;
};

}  // namespace omnipitch
