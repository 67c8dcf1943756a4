#include "omnipitch/net/connection.h"

#include <thread>

#include <poll.h>

#include "omnipitch/core/overloaded.h"
#include "omnipitch/net/asio.h"
#include "omnipitch/net/codec.h"
#include "omnipitch/net/listener.h"

namespace omnipitch {
namespace {

constexpr std::chrono::seconds connect_timeout{3};  // for one address that does not answer at all
constexpr std::chrono::milliseconds retry_pause{25};
constexpr double welcome_timeout = 10.0;  // s

/// Each message must fit the world of the latest `Welcome`.
std::optional<std::size_t> count_bodies(const message::FromServer& received) {
  using Count = std::optional<std::size_t>;
  return std::visit(Overloaded{
                        [](const message::Turn& turn) -> Count { return turn.scene.bodies.size(); },
                        [](const message::Update& update) -> Count {
                          return update.frame.snapshot.scene.bodies.size();
                        },
                        [](const auto&) -> Count { return std::nullopt; },
                    },
                    received);
}

}  // namespace

struct Connection::State {
  asio::io_context io{1};
  Socket socket{io};
  std::string server;
  Encoder encoder;
  FrameReader reader{largest_server_frame};
  message::FromServer received;
  std::optional<std::size_t> bodies;

  SystemError connect(const Tcp::endpoint& endpoint) {
    SystemError result = asio::error::timed_out;
    socket.async_connect(endpoint, [&result](SystemError error) {
      if (error != asio::error::operation_aborted) result = error;
    });
    io.restart();
    io.run_for(connect_timeout);
    // Trying a free local port again and again can join the socket to itself.
    if (!result && socket.local_endpoint() == endpoint) result = asio::error::connection_refused;
    if (result) {
      SystemError ignored;
      socket.close(ignored);
      io.run();
    }
    return result;
  }

  SystemError connect(const Address& address) {
    SystemError error;
    const auto flags = Tcp::resolver::numeric_service;
    for (const auto& found :
         Tcp::resolver(io).resolve(address.host, std::to_string(address.port), flags, error)) {
      error = connect(found.endpoint());
      if (!error) break;
    }
    return error;
  }

  bool wait_for_input(WallClock::time_point deadline) {
    const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline - WallClock::now());
    pollfd watched{.fd = socket.native_handle(), .events = POLLIN, .revents = 0};
    return poll(&watched, 1,
                static_cast<int>(std::clamp<std::int64_t>(left.count(), 0, INT32_MAX))) > 0;
  }

  void read_some() {
    const std::span<std::uint8_t> space = reader.space();
    SystemError error;
    reader.filled(socket.read_some(asio::buffer(space.data(), space.size()), error));
    if (error && error != asio::error::interrupted) {
      throw ConnectionError("the server at " + server + " closed the connection");
    }
  }
};

Connection::Connection(const Address& server, double patience) : state_(std::make_unique<State>()) {
  state_->server = server.text();
  const auto deadline = WallClock::now() + wall_seconds(patience);
  while (const SystemError error = state_->connect(server)) {
    if (error != asio::error::connection_refused || WallClock::now() >= deadline) {
      throw ConnectionError("cannot connect to " + server.text() + ": " + error.message() +
                            ". Is 'omnipitch serve' running there?");
    }
    std::this_thread::sleep_for(retry_pause);
  }
  SystemError ignored;
  state_->socket.set_option(Tcp::no_delay(true), ignored);
  // A blocking read is one system call, not three.
  state_->socket.native_non_blocking(false, ignored);
}

Connection::~Connection() = default;
Connection::Connection(Connection&&) noexcept = default;
Connection& Connection::operator=(Connection&&) noexcept = default;

void Connection::send(const message::Hello& hello) { send_bytes(state_->encoder.encode(hello)); }

void Connection::send(const message::Commands& commands) {
  send_bytes(state_->encoder.encode(commands));
}

void Connection::send(const message::Subscribe& subscribe) {
  send_bytes(state_->encoder.encode(subscribe));
}

void Connection::send(const message::Control& control) {
  send_bytes(state_->encoder.encode(control));
}

void Connection::send_bytes(Bytes bytes) {
  SystemError error;
  while (!bytes.empty() && (!error || error == asio::error::interrupted)) {
    bytes =
        bytes.subspan(state_->socket.write_some(asio::buffer(bytes.data(), bytes.size()), error));
  }
}

message::FromServer* Connection::receive(double timeout) {
  const auto deadline = WallClock::now() + wall_seconds(timeout);
  std::optional<Bytes> bytes = state_->reader.next();
  for (; !bytes; bytes = state_->reader.next()) {
    if (timeout != unlimited && !state_->wait_for_input(deadline)) return nullptr;
    state_->read_some();
  }

  message::FromServer& received = state_->received;
  decode(*bytes, received);
  if (const auto* welcome = std::get_if<message::Welcome>(&received)) {
    state_->bodies = welcome->world.bodies.size();
  }
  if (const auto bodies = count_bodies(received); bodies && bodies != state_->bodies) {
    throw ProtocolError(message::ErrorCode::Malformed, "the scene does not fit the world");
  }
  return &received;
}

message::Welcome Connection::greet(const message::Hello& hello) {
  send(hello);
  message::FromServer* answer = receive(welcome_timeout);
  if (answer != nullptr) {
    if (auto* welcome = std::get_if<message::Welcome>(answer)) return std::move(*welcome);
    if (const auto* error = std::get_if<message::Error>(answer)) {
      throw ProtocolError(error->code, "the server refused: " + error->message);
    }
  }
  throw ConnectionError("whatever listens at " + state_->server + " does not answer as omnipitch");
}

}  // namespace omnipitch
