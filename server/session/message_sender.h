#pragma once

#include <functional>
#include <string>
#include <utility>

#include "omnipitch/net/codec.h"
#include "omnipitch/server/session/rate_limiter.h"

namespace omnipitch {

/// Encodes and sends the server's messages to clients, and passes its log lines to `Notes`.
class MessageSender {
 public:
  using Notes = std::function<void(const std::string&)>;

  MessageSender(Listener& listener, Notes notes) : listener_(listener), notes_(std::move(notes)) {}

  template <class... Message>
  void send(PeerId peer, const Message&... message) {
    listener_.send(peer, encoder_.encode(message...));
  }
  void send_frame(PeerId peer, Bytes frame) { listener_.send(peer, frame); }

  /// Whether the peer's send queue is empty. Until it is, observations and updates skip the peer.
  [[nodiscard]] bool is_ready(PeerId peer) const { return listener_.backlog(peer) == 0; }

  /// Rate-limited, since a flood of notes into a pipe that nobody reads would stop the tick.
  void note(const std::string& text) {
    if (!notes_ || !note_limit_.try_acquire()) return;
    notes_(note_limit_.is_exhausted() ? text + " (too many notes: the next ones are left out)"
                                      : text);
  }

 private:
  Listener& listener_;
  Encoder encoder_;
  Notes notes_;
  RateLimiter note_limit_{/*burst=*/200, /*per_second=*/0.1};
};

}  // namespace omnipitch
