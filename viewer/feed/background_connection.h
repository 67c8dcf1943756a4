#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <thread>

#include "omnipitch/net/address.h"
#include "omnipitch/net/protocol/messages.h"

namespace omnipitch::viewer {

/// A connection with a thread of its own, so that nothing the network does can freeze the window.
/// It waits for a server that is not there, and comes back to one that has gone.
class Link {
 public:
  using Clock = std::chrono::steady_clock;

  /// The server has let it in. Its `Welcome` follows.
  struct Admitted {
    message::Hello hello;
  };
  struct Lost {
    std::string cause;
    bool is_refusal = false;  // the server is there, and turned down every `Hello`
  };
  struct News {
    std::variant<Admitted, Lost, message::FromServer> content;
    Clock::time_point time;
  };

  /// Answers a `Turn`, on the link's thread. It must own all that it uses.
  using Responder = std::function<message::Commands(const message::Welcome&, const message::Turn&)>;

  /// Tries each of `hellos` in turn, until one is let in.
  Link(Address server, std::vector<message::Hello> hellos, Responder responder = {});
  ~Link();
  Link(const Link&) = delete;
  Link& operator=(const Link&) = delete;

  /// Dropped if the connection is down.
  void send(message::FromClient message);

  /// The oldest news, if there is any within `patience` seconds. Updates that lie unread for
  /// long give way to newer ones.
  [[nodiscard]] std::optional<News> next(double patience = 0.0);

 private:
  class Worker;
  std::shared_ptr<Worker> worker_;
  std::thread thread_;
};

}  // namespace omnipitch::viewer
