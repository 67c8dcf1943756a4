#include "omnipitch/net/ssl/ports.h"

#include <ifaddrs.h>

#include "omnipitch/net/asio.h"
#include "omnipitch/net/ssl/delimited.h"
// After the line above, which Boost 1.74 needs first.
#include <boost/asio/ip/multicast.hpp>
#include <boost/asio/ip/udp.hpp>
#include <boost/asio/write.hpp>

namespace omnipitch::ssl {
namespace {

using Udp = asio::ip::udp;

constexpr std::size_t most_unsent = 1 << 20;  // bytes on a link
constexpr std::size_t most_connections = 16;  // on one request port at a time

template <class Endpoint>
Address address_of(const Endpoint& endpoint) {
  return {.host = endpoint.address().to_string(), .port = endpoint.port()};
}

void check_opened(const SystemError& error, const char* protocol, const Address& local) {
  if (!error) return;
  throw std::runtime_error(std::string("cannot open the league's ") + protocol + " port " +
                           local.text() + ": " + error.message());
}

/// One connection to a `RequestPort`. It reads nothing while a reply is still on its way.
class RequestConnection : public std::enable_shared_from_this<RequestConnection> {
 public:
  RequestConnection(Socket socket, std::shared_ptr<RequestPort::Service> service)
      : socket_(std::move(socket)), service_(std::move(service)) {
    SystemError ignored;
    socket_.set_option(Tcp::no_delay(true), ignored);
    answer_ = service_->accept(address_of(socket_.remote_endpoint(ignored)));
  }

  void begin() { service_->greeting ? reply(*service_->greeting) : go_on(); }

 private:
  /// Returning without a pending operation closes the connection.
  void go_on() {
    if (!service_->accept) return;  // the port is closed
    if (const auto request = input_.next()) return reply(answer_(*request));
    if (!input_.is_broken()) read();
  }

  void read() {
    socket_.async_read_some(asio::buffer(block_),
                            [self = shared_from_this()](SystemError error, std::size_t count) {
                              if (error) return;
                              self->input_.add(Bytes(self->block_).first(count));
                              self->go_on();
                            });
  }

  void reply(const std::string& message) {
    output_ = delimited(message);
    asio::async_write(socket_, asio::buffer(output_),
                      [self = shared_from_this()](SystemError error, std::size_t) {
                        if (!error) self->go_on();
                      });
  }

  Socket socket_;
  std::shared_ptr<RequestPort::Service> service_;
  RequestPort::Answer answer_;
  std::array<std::uint8_t, 4096> block_{};
  DelimitedReader input_;
  std::string output_;
};

}  // namespace

bool is_ipv4(const std::string& host) {
  SystemError error;
  asio::ip::make_address_v4(host, error);
  return !error;
}

bool is_loopback(const std::string& host) { return host.starts_with("127."); }

std::vector<std::string> interface_addresses() {
  std::vector<std::string> hosts;
  ifaddrs* first = nullptr;
  if (getifaddrs(&first) != 0) return hosts;
  for (const ifaddrs* entry = first; entry != nullptr; entry = entry->ifa_next) {
    if (entry->ifa_addr == nullptr || entry->ifa_addr->sa_family != AF_INET) continue;
    const in_addr number = reinterpret_cast<const sockaddr_in*>(entry->ifa_addr)->sin_addr;
    hosts.push_back(asio::ip::address_v4(ntohl(number.s_addr)).to_string());
  }
  freeifaddrs(first);
  return hosts;
}

/// Connecting a UDP socket sends nothing. It only looks up the route.
std::optional<std::string> source_address(const std::string& destination,
                                          const std::string& interface) {
  EventLoop loop;
  asio::basic_datagram_socket<Udp, Executor> socket(loop.io);
  SystemError error;
  socket.open(Udp::v4(), error);
  const asio::ip::multicast::outbound_interface through(asio::ip::make_address_v4(interface));
  if (!error) socket.set_option(through, error);
  if (!error) socket.connect({asio::ip::make_address_v4(destination), 1}, error);
  if (error || socket.local_endpoint().address().is_unspecified()) return std::nullopt;
  return address_of(socket.local_endpoint()).host;
}

struct DatagramPort::State : std::enable_shared_from_this<State> {
  State(EventLoop& loop, Receiver on_datagram)
      : socket(loop.io), receiver(std::move(on_datagram)) {}

  void receive() {
    socket.async_receive_from(asio::buffer(buffer), sender,
                              [self = shared_from_this()](SystemError error, std::size_t size) {
                                if (!self->socket.is_open()) return;
                                if (!error)
                                  self->receiver(Bytes(self->buffer).first(size),
                                                 address_of(self->sender));
                                self->receive();
                              });
  }

  asio::basic_datagram_socket<Udp, Executor> socket;
  Receiver receiver;
  std::vector<std::uint8_t> buffer;
  Udp::endpoint sender;
};

DatagramPort::DatagramPort(EventLoop& loop, const Address& local, const std::string& interface,
                           Receiver receiver)
    : state_(std::make_shared<State>(loop, std::move(receiver))) {
  namespace multicast = asio::ip::multicast;
  const auto host = asio::ip::make_address_v4(local.host);
  const auto through = asio::ip::make_address_v4(interface);
  auto& socket = state_->socket;

  SystemError error;
  socket.open(Udp::v4(), error);
  // Others on this machine may listen to a group too. Any other port is ours alone.
  if (!error && host.is_multicast()) socket.set_option(Socket::reuse_address(true), error);
  if (!error) socket.bind({host, local.port}, error);
  if (!error && host.is_multicast()) socket.set_option(multicast::join_group(host, through), error);
  if (!error) socket.set_option(multicast::outbound_interface(through), error);
  if (!error) socket.non_blocking(true, error);
  check_opened(error, "UDP", local);

  if (!state_->receiver) return;
  state_->buffer.resize(largest_message);
  state_->receive();
}

DatagramPort::~DatagramPort() {
  SystemError ignored;
  state_->socket.close(ignored);
}

Address DatagramPort::address() const { return address_of(state_->socket.local_endpoint()); }

std::optional<std::string> DatagramPort::send(const std::string& datagram, const Address& to) {
  SystemError error;
  state_->socket.send_to(asio::buffer(datagram), {asio::ip::make_address_v4(to.host), to.port}, 0,
                         error);
  if (!error || error == asio::error::would_block) return std::nullopt;
  return "cannot send to " + to.text() + ": " + error.message();
}

DatagramInbox::DatagramInbox(const Address& local, const std::string& interface)
    : loop_(std::make_unique<EventLoop>()),
      port_(*loop_, local, interface, [this](Bytes bytes, const Address&) {
        datagram_.emplace(bytes.begin(), bytes.end());
      }) {}

DatagramInbox::~DatagramInbox() = default;

std::optional<Bytes> DatagramInbox::receive(double seconds) {
  datagram_.reset();
  loop_->io.run_one_for(wall_seconds(seconds));
  return datagram_ ? std::optional<Bytes>(*datagram_) : std::nullopt;
}

struct RequestPort::State : std::enable_shared_from_this<State> {
  State(EventLoop& loop, Service given)
      : acceptor(loop.io), service(std::make_shared<Service>(std::move(given))) {}

  void accept() {
    acceptor.async_accept([self = shared_from_this()](SystemError error, Socket socket) {
      if (!self->acceptor.is_open()) return;
      // Each connection holds one reference to `service`, which so counts them.
      const bool has_room = static_cast<std::size_t>(self->service.use_count()) <= most_connections;
      if (!error && has_room)
        std::make_shared<RequestConnection>(std::move(socket), self->service)->begin();
      self->accept();
    });
  }

  Acceptor acceptor;
  std::shared_ptr<Service> service;
};

RequestPort::RequestPort(EventLoop& loop, const Address& local, Service service)
    : state_(std::make_shared<State>(loop, std::move(service))) {
  check_opened(listen_at(state_->acceptor, {asio::ip::make_address_v4(local.host), local.port}),
               "TCP", local);
  state_->accept();
}

RequestPort::~RequestPort() {
  SystemError ignored;
  state_->acceptor.close(ignored);
  state_->service->accept = nullptr;
}

Address RequestPort::address() const { return address_of(state_->acceptor.local_endpoint()); }

struct StreamLink::State : std::enable_shared_from_this<State> {
  State(EventLoop& loop, Handlers given) : socket(loop.io), handlers(std::move(given)) {}

  void on_connect(SystemError error) {
    if (error) return fail(error.message());
    socket.set_option(Tcp::no_delay(true), error);
    is_connected = true;
    read();
    write();
  }

  void read() {
    socket.async_read_some(asio::buffer(block),
                           [self = shared_from_this()](SystemError error, std::size_t count) {
                             if (error || self->is_closed) return self->fail(error.message());
                             self->handlers.on_data(Bytes(self->block).first(count));
                             self->read();
                           });
  }

  void write() {
    if (!is_connected || is_closed || !sending.empty() || unsent.empty()) return;
    sending.swap(unsent);
    asio::async_write(socket, asio::buffer(sending),
                      [self = shared_from_this()](SystemError error, std::size_t) {
                        if (error) return self->fail(error.message());
                        self->sending.clear();
                        self->write();
                      });
  }

  void fail(const std::string& cause) {
    if (is_closed) return;
    close();
    handlers.on_close(cause);
  }

  void close() {
    is_closed = true;
    SystemError ignored;
    socket.close(ignored);
  }

  Socket socket;
  Handlers handlers;
  std::array<std::uint8_t, 16'384> block{};
  std::string unsent;
  std::string sending;
  bool is_connected = false;
  bool is_closed = false;
};

StreamLink::StreamLink(EventLoop& loop, const Address& remote, Handlers handlers)
    : state_(std::make_shared<State>(loop, std::move(handlers))) {
  state_->socket.async_connect({asio::ip::make_address_v4(remote.host), remote.port},
                               [state = state_](SystemError error) { state->on_connect(error); });
}

StreamLink::~StreamLink() { state_->close(); }

bool StreamLink::is_closed() const { return state_->is_closed; }

void StreamLink::send(const std::string& bytes) {
  if (state_->unsent.size() > most_unsent) return state_->fail("it reads nothing");
  state_->unsent += bytes;
  state_->write();
}

void StreamLink::fail(const std::string& cause) { state_->fail(cause); }

}  // namespace omnipitch::ssl
