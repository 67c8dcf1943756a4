#pragma once

#include <functional>
#include <memory>
#include <string>

#include "omnipitch/net/listener.h"

// The league's sockets. They run on a `Listener`'s loop, which must outlive them, and never block.
// Hosts are numeric IPv4 addresses. A port that cannot be opened throws, naming the cause.
namespace omnipitch::ssl {

[[nodiscard]] bool is_ipv4(const std::string& host);
[[nodiscard]] bool is_loopback(const std::string& host);

/// The IPv4 addresses of this machine's interfaces.
[[nodiscard]] std::vector<std::string> interface_addresses();

/// The address from which datagrams to `destination` leave. Nothing where no route gives one.
[[nodiscard]] std::optional<std::string> source_address(const std::string& destination,
                                                        const std::string& interface);

/// A UDP socket.
class DatagramPort {
 public:
  using Receiver = std::function<void(Bytes datagram, const Address& sender)>;

  /// A multicast `local.host` joins that group. `interface` is the address of the one that
  /// multicast uses, in either direction; "0.0.0.0" leaves it to the routing table.
  DatagramPort(EventLoop& loop, const Address& local, const std::string& interface,
               Receiver receiver);
  ~DatagramPort();

  [[nodiscard]] Address address() const;

  /// Returns the cause if it could not be sent. A full buffer loses it silently, as the network
  /// may.
  std::optional<std::string> send(const std::string& datagram, const Address& to);

 private:
  struct State;
  std::shared_ptr<State> state_;
};

/// A `DatagramPort` that only receives, for a thread that may wait for it.
class DatagramInbox {
 public:
  DatagramInbox(const Address& local, const std::string& interface);
  ~DatagramInbox();

  /// Valid until the next call. Nothing if none comes within `seconds`.
  [[nodiscard]] std::optional<Bytes> receive(double seconds);

 private:
  std::unique_ptr<EventLoop> loop_;
  DatagramPort port_;
  std::optional<std::vector<std::uint8_t>> datagram_;
};

/// A TCP port on which each request gets one reply. Both are preceded by their length as a varint.
class RequestPort {
 public:
  using Answer = std::function<std::string(Bytes request)>;
  struct Service {
    std::function<Answer(const Address& client)> accept;  // called once for each connection
    std::optional<std::string> greeting;                  // sent before any request
  };

  RequestPort(EventLoop& loop, const Address& local, Service service);
  ~RequestPort();

  [[nodiscard]] Address address() const;

 private:
  struct State;
  std::shared_ptr<State> state_;
};

/// One outgoing TCP connection. Once it has failed or closed, it stays closed.
class StreamLink {
 public:
  /// Neither may destroy the link.
  struct Handlers {
    std::function<void(Bytes)> on_data;
    std::function<void(const std::string& cause)> on_close;
  };

  StreamLink(EventLoop& loop, const Address& remote, Handlers handlers);
  ~StreamLink();
  StreamLink(const StreamLink&) = delete;
  StreamLink& operator=(const StreamLink&) = delete;

  [[nodiscard]] bool is_closed() const;
  /// The bytes wait until it is connected.
  void send(const std::string& bytes);
  /// Closes it, and calls `on_close`.
  void fail(const std::string& cause);

 private:
  struct State;
  std::shared_ptr<State> state_;
};

}  // namespace omnipitch::ssl
