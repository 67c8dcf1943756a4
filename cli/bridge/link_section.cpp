#include "omnipitch/bridge/links/port.h"
#include "omnipitch/cli/bridge/bridge_file.h"

namespace omnipitch::bridge {
namespace {

constexpr std::uint32_t ros_arduino_baud = 57'600;
constexpr std::uint32_t last_rfcomm_channel = 30;

/// Fails where the table has a key that would be ignored.
void refuse_keys(const Table& table, std::initializer_list<std::string_view> keys,
                 std::string_view owner) {
  for (const std::string_view key : keys) {
    if (const auto value = table.find(key))
      value->fail("it has a meaning only with " + std::string(owner));
  }
}

void read_transport(const Table& table, LinkConfig& link, bool is_emulated) {
  table.allow_one_of({"serial", "bluetooth", "udp"});
  if (!table.has("serial")) refuse_keys(table, {"baud"}, "serial");
  if (!table.has("bluetooth")) refuse_keys(table, {"channel"}, "bluetooth");
  if (!table.has("udp")) refuse_keys(table, {"port"}, "udp");

  std::uint32_t port = link.port;
  if (const auto serial = table.find("serial")) {
    link.address = serial->text();
    table.read("baud", link.baud, 1200, 4'000'000);
  } else if (const auto bluetooth = table.find("bluetooth")) {
    link.transport = Transport::Bluetooth;
    link.address = bluetooth->text();
    if (!parse_bluetooth_address(link.address))
      bluetooth->reject("an address such as 00:16:53:0A:0B:0C");
    table.read("channel", port, 1, last_rfcomm_channel);
  } else if (const auto udp = table.find("udp")) {
    link.transport = Transport::Udp;
    link.address = udp->text();
    if (!is_ip_address(link.address)) udp->reject("an IP address, with the port in 'port'");
    port = table.get("port", "the robot's UDP port").whole_number(1, UINT16_MAX);
  } else if (!is_emulated) {
    table.fail("expected one of serial, bluetooth or udp");
  }
  link.port = static_cast<std::uint16_t>(port);
}

/// Its sign says which way the motors are mounted.
void read_signed(const Table& table, std::string_view key, double& into, double least,
                 double most) {
  table.read(key, into, {.low = -most, .high = most});
  if (std::abs(into) < least) table.get(key, {}).reject("a number farther from 0");
}

NxtConfig read_nxt(const Table& table) {
  NxtConfig nxt;
  if (const auto motors = table.find("motors")) {
    const std::vector<Value> ports = motors->list("[left, right]", 2, 2);
    for (std::size_t wheel = 0; wheel < ports.size(); ++wheel) {
      nxt.motors[wheel] =
          static_cast<std::uint8_t>(ports[wheel].choice("motor port", {"a", "b", "c"}));
    }
    if (nxt.motors[0] == nxt.motors[1]) motors->fail("expected two different ports");
  }
  if (const auto sonar = table.find("sonar")) nxt.sonar = sonar->whole_number(1, 4) - 1;
  read_signed(table, "full_speed", nxt.full_speed, 0.01, 10);
  return nxt;
}

}  // namespace

LinkConfig read_link(const Value& link, bool is_emulated) {
  const Table table = link.table({"protocol", "serial", "baud", "bluetooth", "channel", "udp",
                                  "port", "motors", "sonar", "full_speed", "ticks_per_metre"});
  LinkConfig config;
  config.protocol =
      static_cast<ProtocolKind>(table.get("protocol", "omnipitch, nxt or ros-arduino")
                                    .choice("protocol", {"omnipitch", "nxt", "ros-arduino"}));
  if (config.protocol == ProtocolKind::Nxt) {
    config.nxt = read_nxt(table);
  } else {
    refuse_keys(table, {"motors", "sonar", "full_speed"}, "the protocol nxt");
  }
  if (config.protocol == ProtocolKind::RosArduino) {
    config.baud = ros_arduino_baud;
    config.ticks_per_metre =
        table.get("ticks_per_metre", "the encoders' ticks for each metre").number();
    read_signed(table, "ticks_per_metre", config.ticks_per_metre, 1, 1e6);
  } else {
    refuse_keys(table, {"ticks_per_metre"}, "the protocol ros-arduino");
  }
  read_transport(table, config, is_emulated);
  return config;
}

}  // namespace omnipitch::bridge
