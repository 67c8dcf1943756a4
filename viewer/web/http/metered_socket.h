#pragma once

#include <chrono>

#include "omnipitch/net/asio.h"
// After net/asio.h, which they need.
#include <boost/asio/post.hpp>
#include <boost/beast/core/role.hpp>

namespace omnipitch::web {

/// A socket that closes itself once its peer has sent more than any browser would. Beast reads
/// pings and empty fragments without ever returning, so only here can a flood of them be ended.
class MeteredSocket : public Socket {
 public:
  explicit MeteredSocket(Socket socket) : Socket(std::move(socket)) {}

  template <class Buffers, class Handler>
  void async_read_some(const Buffers& buffers, Handler handler) {
    if (is_over_allowance()) {
      SystemError ignored;
      close(ignored);
    }
    Socket::async_read_some(
        buffers, [this, next = std::move(handler)](SystemError error, std::size_t bytes) mutable {
          received_ += bytes;
          next(error, bytes);
        });
  }

  /// How Beast ends a WebSocket.
  template <class Handler>
  friend void async_teardown(boost::beast::role_type /*role*/, MeteredSocket& socket,
                             Handler handler) {
    SystemError error;
    socket.close(error);
    asio::post(socket.get_executor(),
               [next = std::move(handler), error]() mutable { next(error); });
  }

 private:
  using Clock = std::chrono::steady_clock;

  static constexpr std::size_t allowance = 65'536;          // bytes
  static constexpr std::size_t allowance_per_second = 100;  // bytes, for pings

  [[nodiscard]] bool is_over_allowance() const {
    const std::size_t age = (Clock::now() - opened_) / std::chrono::seconds(1);
    return received_ > allowance + allowance_per_second * age;
  }

  Clock::time_point opened_ = Clock::now();
  std::size_t received_ = 0;  // bytes
};

}  // namespace omnipitch::web
