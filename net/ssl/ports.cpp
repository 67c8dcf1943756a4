#include "omnipitch/net/ssl/ports.h"

#include "omnipitch/net/asio.h"
// After the line above, which Boost 1.74 needs first.
#include <boost/asio/ip/multicast.hpp>
#include <boost/asio/ip/udp.hpp>
#include <boost/asio/write.hpp>

namespace omnipitch::ssl {
namespace {

using Udp = asio::ip::udp;

constexpr std::size_t largest_datagram = 65'536;  // bytes; also the largest request
constexpr std::size_t most_connections = 16;      // on one request port at a time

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
  RequestConnection(Socket socket, std::shared_ptr<RequestPort::Answer> answer)
      : socket_(std::move(socket)), answer_(std::move(answer)) {
    SystemError ignored;
    socket_.set_option(Tcp::no_delay(true), ignored);
    sender_ = address_of(socket_.remote_endpoint(ignored));
  }

  /// Returning without a pending operation closes the connection.
  void go_on() {
    std::size_t size = 0;
    std::size_t header = 0;
    bool has_size = false;
    for (; header < input_.size() && !has_size; ++header) {
      size |= std::size_t{input_[header] & 0x7fU} << (7 * header);
      has_size = input_[header] < 0x80;
      if (size > largest_datagram || header > 4) return;
    }
    if (!has_size || input_.size() < header + size) return read();

    reply((*answer_)(Bytes(input_).subspan(header, size), sender_));
    input_.erase(input_.begin(), input_.begin() + static_cast<std::ptrdiff_t>(header + size));
  }

 private:
  void read() {
    socket_.async_read_some(
        asio::buffer(block_), [self = shared_from_this()](SystemError error, std::size_t count) {
          if (error) return;
          self->input_.insert(self->input_.end(), self->block_.data(), self->block_.data() + count);
          self->go_on();
        });
  }

  void reply(const std::string& message) {
    output_.clear();
    std::size_t size = message.size();
    for (; size >= 0x80; size >>= 7U) output_.push_back(static_cast<char>(size | 0x80U));
    output_.push_back(static_cast<char>(size));
    output_ += message;
    asio::async_write(socket_, asio::buffer(output_),
                      [self = shared_from_this()](SystemError error, std::size_t) {
                        if (!error) self->go_on();
                      });
  }

  Socket socket_;
  std::shared_ptr<RequestPort::Answer> answer_;
  Address sender_;
  std::array<std::uint8_t, 4096> block_{};
  std::vector<std::uint8_t> input_;
  std::string output_;
};

}  // namespace

bool is_ipv4(const std::string& host) {
  SystemError error;
  asio::ip::make_address_v4(host, error);
  return !error;
}

bool is_loopback(const std::string& host) { return host.starts_with("127."); }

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
  state_->buffer.resize(largest_datagram);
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
  State(EventLoop& loop, Answer answerer)
      : acceptor(loop.io), answer(std::make_shared<Answer>(std::move(answerer))) {}

  void accept() {
    acceptor.async_accept([self = shared_from_this()](SystemError error, Socket socket) {
      if (!self->acceptor.is_open()) return;
      // Each connection holds one reference to `answer`, which so counts them.
      const bool has_room = static_cast<std::size_t>(self->answer.use_count()) <= most_connections;
      if (!error && has_room)
        std::make_shared<RequestConnection>(std::move(socket), self->answer)->go_on();
      self->accept();
    });
  }

  Acceptor acceptor;
  std::shared_ptr<Answer> answer;
};

RequestPort::RequestPort(EventLoop& loop, const Address& local, Answer answer)
    : state_(std::make_shared<State>(loop, std::move(answer))) {
  check_opened(listen_at(state_->acceptor, {asio::ip::make_address_v4(local.host), local.port}),
               "TCP", local);
  state_->accept();
}

RequestPort::~RequestPort() {
  SystemError ignored;
  state_->acceptor.close(ignored);
  *state_->answer = [](Bytes, const Address&) { return std::string(); };
}

Address RequestPort::address() const { return address_of(state_->acceptor.local_endpoint()); }

}  // namespace omnipitch::ssl
