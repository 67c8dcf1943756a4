#pragma once

// Boost 1.74 uses std::exchange without including its header.
#include <utility>
// Only the parts in use: the whole of Asio is slow to compile.
#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/steady_timer.hpp>

namespace omnipitch {

namespace asio = boost::asio;
using Tcp = asio::ip::tcp;
using SystemError = boost::system::error_code;

// Naming the executor saves a virtual call for each operation.
using Executor = asio::io_context::executor_type;
using Socket = asio::basic_stream_socket<Tcp, Executor>;

using Acceptor = asio::basic_socket_acceptor<Tcp, Executor>;

/// One thread's sockets and timers.
struct EventLoop {
  asio::io_context io{BOOST_ASIO_CONCURRENCY_HINT_UNSAFE_IO};
};

[[nodiscard]] inline SystemError listen_at(Acceptor& acceptor, const Tcp::endpoint& endpoint) {
  SystemError error;
  acceptor.open(endpoint.protocol(), error);
  if (!error) acceptor.set_option(Socket::reuse_address(true), error);
  if (!error) acceptor.bind(endpoint, error);
  if (!error) acceptor.listen(Socket::max_listen_connections, error);
  return error;
}

}  // namespace omnipitch
