#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <thread>

#include "omnipitch/net/address.h"
#include "omnipitch/net/protocol/messages.h"

namespace omnipitch::viewer {

/// A connection with a thread of its own, so that nothing the network does can freeze the window.
/// It waits for a server that is not there, and reconnects to one that has gone.
class BackgroundConnection {
 public:
  using Clock = std::chrono::steady_clock;

  /// The server has accepted it. Its `Welcome` follows.
  struct Connected {
    message::Hello hello;
  };
  struct Disconnected {
    std::string cause;
    bool is_refusal = false;  // the server is there, and turned down every `Hello`
  };
  struct Incoming {
    std::variant<Connected, Disconnected, message::FromServer> content;
    Clock::time_point time;
  };

  /// Answers a `Turn`, on the connection's thread. It must own all that it uses.
  using Responder = std::function<message::Commands(const message::Welcome&, const message::Turn&)>;

  /// Tries each of `hellos` in turn, until one is accepted.
  BackgroundConnection(Address server, std::vector<message::Hello> hellos,
                       Responder responder = {});
  ~BackgroundConnection();
  BackgroundConnection(const BackgroundConnection&) = delete;
  BackgroundConnection& operator=(const BackgroundConnection&) = delete;

  /// Dropped if the connection is down.
  void send(message::FromClient message);

  /// The oldest item, if there is one within `timeout` seconds. When many updates are unread,
  /// a new one replaces the last.
  [[nodiscard]] std::optional<Incoming> next(double timeout = 0.0);

 private:
  class Worker;
  std::shared_ptr<Worker> worker_;
  std::thread thread_;
};

}  // namespace omnipitch::viewer
