#pragma once

#include <chrono>
#include <memory>

#include "omnipitch/net/address.h"
#include "omnipitch/net/protocol/framing.h"
#include "omnipitch/net/protocol/messages.h"

namespace omnipitch {

using WallClock = std::chrono::steady_clock;

/// A span of real time from seconds. Anything over a year is a year.
[[nodiscard]] inline WallClock::duration wall_seconds(double seconds) {
  const std::chrono::duration<double> span(std::min(seconds, 3.2e7));
  return std::chrono::duration_cast<WallClock::duration>(span);
}

struct EventLoop;

/// Names one connection, and is never used again.
using PeerId = std::uint64_t;

/// What a `Listener` reports. It calls these only from within `wait_until`.
class PeerHandler {
 public:
  virtual ~PeerHandler() = default;

  virtual void on_connect(PeerId peer) = 0;
  /// May throw `ProtocolError`, which comes back through `on_fault`.
  virtual void on_message(PeerId peer, Bytes message) = 0;
  /// The stream can be read no further. The handler should say why, and `close` it.
  virtual void on_fault(PeerId peer, const ProtocolError& fault) = 0;
  /// The peer has gone. It is not called after `close`.
  virtual void on_disconnect(PeerId peer) = 0;
};

/// Accepts TCP connections and passes whole messages, on the caller's thread. Nothing in it blocks.
class Listener {
 public:
  /// Port 0 takes a free one. Throws where it cannot listen, naming the cause.
  Listener(const Address& address, PeerHandler& handler);
  ~Listener();

  /// With the port that was bound.
  [[nodiscard]] Address address() const;
  [[nodiscard]] bool is_loopback() const;
  /// For other sockets that `wait_until` should serve too.
  [[nodiscard]] EventLoop& loop();

  /// Serves the peers until something has happened, or until `deadline` if nothing does.
  void wait_until(WallClock::time_point deadline);

  /// What the system does not take at once is queued, and sent from `wait_until`.
  void send(PeerId peer, Bytes frame);
  /// Bytes that are queued for the peer.
  [[nodiscard]] std::size_t backlog(PeerId peer) const;
  [[nodiscard]] std::string address_of(PeerId peer) const;

  /// For an operator, or a client with a seat. Thousands of others could otherwise fill the memory
  /// with frames that they never finish.
  void allow_frames_up_to(PeerId peer, std::size_t bytes);

  /// Reports nothing more from the peer, and closes once it has read what was sent.
  void close(PeerId peer);
  /// Stops listening and closes every connection, waiting up to `patience` for slow readers.
  void shut_down(WallClock::duration patience);

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace omnipitch
