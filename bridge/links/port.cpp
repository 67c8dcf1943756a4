#include "omnipitch/bridge/links/port.h"

#include <charconv>
#include <cstring>
#include <utility>

#include <boost/asio/generic/stream_protocol.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/udp.hpp>
#include <boost/asio/posix/stream_descriptor.hpp>
#include <boost/asio/serial_port.hpp>
#include <fcntl.h>
#include <sys/file.h>

#include "omnipitch/bridge/base/device_error.h"
#include "omnipitch/core/text.h"

namespace omnipitch::bridge {
namespace {

namespace asio = boost::asio;
using SystemError = boost::system::system_error;

constexpr std::size_t most_read_at_once = 4096;  // bytes; an endless sender must not block us
constexpr std::chrono::milliseconds connect_slice{50};

// The kernel's interface, which saves depending on BlueZ's headers.
constexpr int rfcomm_protocol = 3;
struct RfcommAddress {
  sa_family_t family = AF_BLUETOOTH;
  std::array<std::uint8_t, 6> device{};
  std::uint8_t channel = 0;
};

[[noreturn]] void fail(const PortConfig& config, const std::string& what, int error_number) {
  const std::string port =
      config.transport == Transport::Udp ? " port " + std::to_string(config.port) : "";
  throw DeviceError(what + " " + printable(config.address) + port + ": " +
                    explain_link_error(config.transport, error_number));
}

/// Every transport ends as a descriptor that never blocks.
class DescriptorPort final : public Port {
 public:
  DescriptorPort(PortConfig config, int descriptor)
      : config_(std::move(config)), stream_(context_, fcntl(descriptor, F_DUPFD_CLOEXEC, 0)) {
    stream_.non_blocking(true);
  }

  std::size_t write(ByteSpan bytes) override {
    boost::system::error_code error;
    const std::size_t count = stream_.write_some(asio::buffer(bytes.data(), bytes.size()), error);
    check(error);
    return count;
  }

  void read(Bytes& into) override {
    std::array<std::uint8_t, 512> block{};
    boost::system::error_code error;
    for (std::size_t total = 0; !error && total < most_read_at_once;) {
      const std::size_t count = stream_.read_some(asio::buffer(block), error);
      into.insert(into.end(), block.begin(), block.begin() + static_cast<std::ptrdiff_t>(count));
      total += count;
    }
    check(error);
  }

 private:
  void check(const boost::system::error_code& error) const {
    if (!error || error == asio::error::would_block || error == asio::error::interrupted) return;
    // An empty datagram, or one that nobody took, does not end anything. The silence is reported.
    const bool is_end = error == asio::error::eof;
    if (config_.transport == Transport::Udp && (is_end || error == asio::error::connection_refused))
      return;
    fail(config_, "lost", is_end ? EIO : error.value());
  }

  PortConfig config_;
  asio::io_context context_;
  asio::posix::stream_descriptor stream_;
};

std::unique_ptr<Port> open_serial(const PortConfig& config, asio::io_context& context) {
  using Serial = asio::serial_port;
  Serial serial(context, config.address);
  if (flock(serial.native_handle(), LOCK_EX | LOCK_NB) != 0) fail(config, "cannot open", EBUSY);
  serial.set_option(Serial::baud_rate(config.baud));
  serial.set_option(Serial::character_size(8));
  serial.set_option(Serial::parity(Serial::parity::none));
  serial.set_option(Serial::stop_bits(Serial::stop_bits::one));
  serial.set_option(Serial::flow_control(Serial::flow_control::none));
  return std::make_unique<DescriptorPort>(config, serial.native_handle());
}

std::unique_ptr<Port> open_udp(const PortConfig& config, asio::io_context& context) {
  asio::ip::udp::socket socket(context);
  socket.connect({asio::ip::make_address(config.address), config.port});
  return std::make_unique<DescriptorPort>(config, socket.native_handle());
}

std::unique_ptr<Port> open_bluetooth(const PortConfig& config, asio::io_context& context,
                                     const std::stop_token& stop) {
  using Stream = asio::generic::stream_protocol;
  const RfcommAddress address{.device = parse_bluetooth_address(config.address).value(),
                              .channel = static_cast<std::uint8_t>(config.port)};
  Stream::socket socket(context, Stream(AF_BLUETOOTH, rfcomm_protocol));
  std::optional<boost::system::error_code> outcome;
  socket.async_connect(Stream::endpoint(&address, sizeof address, rfcomm_protocol),
                       [&](const boost::system::error_code& error) { outcome = error; });
  while (!outcome && !stop.stop_requested()) context.run_for(connect_slice);
  if (!outcome || *outcome) fail(config, "cannot open", outcome ? outcome->value() : ECANCELED);
  return std::make_unique<DescriptorPort>(config, socket.native_handle());
}

std::string_view serial_advice(int error_number) {
  switch (error_number) {
    case ENOENT:
    case ENODEV:
    case ENXIO: return "plug it in, and take its name from /dev/serial/by-id";
    case EACCES:
    case EPERM: return "join the group dialout and log in again";
    case EBUSY: return "close the program that has it, such as a serial monitor or ModemManager";
    case ENOTTY:
    case EISDIR: return "this is not a serial port; take its name from /dev/serial/by-id";
    case EINVAL: return "use a standard baud rate, such as 57600 or 115200";
    default: return "check the cable and the robot's power";
  }
}

std::string_view bluetooth_advice(int error_number) {
  switch (error_number) {
    case EAFNOSUPPORT:
    case EPROTONOSUPPORT:
    case EHOSTUNREACH: return "this computer needs a Bluetooth adapter that is switched on";
    case EACCES:
    case EPERM:
    case ECONNREFUSED: return "pair the robot with bluetoothctl, and check the channel";
    case EBUSY: return "close the other connection to it";
    default: return "switch the robot on and bring it nearer";
  }
}

}  // namespace

std::unique_ptr<Port> open_port(const PortConfig& config, const std::stop_token& stop) {
  try {
    asio::io_context context;
    switch (config.transport) {
      case Transport::Serial: return open_serial(config, context);
      case Transport::Bluetooth: return open_bluetooth(config, context, stop);
      case Transport::Udp: return open_udp(config, context);
    }
    throw std::logic_error("unknown transport");
  } catch (const SystemError& error) {
    fail(config, "cannot open", error.code().value());
  }
}

std::optional<std::array<std::uint8_t, 6>> parse_bluetooth_address(std::string_view text) {
  std::array<std::uint8_t, 6> bytes{};
  if (text.size() != 3 * bytes.size() - 1) return std::nullopt;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    const char* digits = &text[3 * i];
    const char* end = std::from_chars(digits, digits + 2, bytes[bytes.size() - 1 - i], 16).ptr;
    if (end != digits + 2 || (i > 0 && digits[-1] != ':')) return std::nullopt;
  }
  return bytes;
}

bool is_ip_address(const std::string& text) {
  boost::system::error_code error;
  asio::ip::make_address(text, error);
  return !error;
}

std::string explain_link_error(Transport transport, int error_number) {
  std::string_view advice;
  switch (transport) {
    case Transport::Serial: advice = serial_advice(error_number); break;
    case Transport::Bluetooth: advice = bluetooth_advice(error_number); break;
    case Transport::Udp: advice = "check that this computer is on the robot's network"; break;
  }
  return std::generic_category().message(error_number).append("; ").append(advice);
}

}  // namespace omnipitch::bridge
