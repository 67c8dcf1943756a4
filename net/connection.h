#pragma once

// Public: the protocol message by message, for a spectator or an operator.

#include <memory>
#include <span>

#include "omnipitch/core/dynamics/ball.h"
#include "omnipitch/net/address.h"
#include "omnipitch/net/protocol/messages.h"

namespace omnipitch {

/// There is no server at the address, or it has gone.
class ConnectionError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A client's end of the protocol, message by message. `play` in client.h is the easier way.
class Connection {
 public:
  /// Keeps trying for `patience` seconds, in case the server is still starting.
  /// Throws `ConnectionError`.
  explicit Connection(const Address& server, double patience = 0.0);
  ~Connection();
  Connection(Connection&&) noexcept;
  Connection& operator=(Connection&&) noexcept;

  // A broken connection shows in `receive`, after whatever the server had still to say.
  void send(const message::Hello& hello);
  void send(const message::Commands& commands);
  void send(const message::Subscribe& subscribe);
  void send(const message::Control& control);
  /// Frames that are encoded already, with their lengths.
  void send_bytes(std::span<const std::uint8_t> bytes);

  /// The next message, valid until the next call; null if none comes within `timeout` seconds.
  /// Throws `ConnectionError` at the end of the stream, and `ProtocolError` for a bad message.
  [[nodiscard]] message::FromServer* receive(double timeout = unlimited);

  /// Says hello and returns the answer. Throws `ProtocolError` with the cause of a refusal.
  message::Welcome greet(const message::Hello& hello);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace omnipitch
