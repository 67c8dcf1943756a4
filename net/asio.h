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

}  // namespace omnipitch
