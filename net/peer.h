#pragma once

#include <functional>

#include "omnipitch/net/asio.h"
#include "omnipitch/net/listener.h"

namespace omnipitch {

/// The server's end of one connection. Its pending operations keep it alive.
class Peer : public std::enable_shared_from_this<Peer> {
 public:
  /// Calls `forget` once the socket is closed.
  Peer(PeerId id, Socket socket, PeerHandler& handler, std::function<void()> forget);

  void start() { read(); }
  void send(Bytes frame);
  void close();
  void allow_frames_up_to(std::size_t bytes) { reader_.set_largest(bytes); }

  [[nodiscard]] std::size_t backlog() const { return unsent_.size() - unsent_begin_; }
  [[nodiscard]] const std::string& address() const { return address_; }

 private:
  void read();
  void deliver(std::size_t count);
  std::size_t write_now(Bytes bytes);
  void write_later();
  void end_writing();
  void drop();

  PeerId id_;
  Socket socket_;
  PeerHandler& handler_;
  std::function<void()> forget_;
  std::string address_;
  FrameReader reader_{largest_seatless_frame};
  std::vector<std::uint8_t> unsent_;
  std::size_t unsent_begin_ = 0;
  asio::steady_timer linger_;
  bool closing_ = false;
};

}  // namespace omnipitch
