#include "omnipitch/bridge/config/link_section.h"

#include "omnipitch/bridge/base/table_keys.h"
#include "omnipitch/bridge/links/protocol_kinds.h"
#include "omnipitch/core/model/catalog.h"
#include "omnipitch/core/text.h"

namespace omnipitch::bridge {
namespace {

/// A Bluetooth address as Windows or an NXT's own screen shows it, in the form that Linux uses.
std::string with_colons(const std::string& address) {
  constexpr std::size_t digits = 12;
  std::string bare = lower_case(address);
  std::erase_if(bare, [](char letter) { return letter == ':' || letter == '-'; });
  if (bare.size() != digits) return address;
  for (std::size_t place = digits - 2; place > 0; place -= 2) bare.insert(place, ":");
  for (char& letter : bare) letter = letter >= 'a' ? static_cast<char>(letter - 'a' + 'A') : letter;
  return bare;
}

constexpr std::uint32_t last_rfcomm_channel = 30;

/// Fails where `key` would be ignored, as the table lacks its `transport`.
void require_transport(const Table& table, std::string_view key, std::string_view transport) {
  const auto value = table.find(key);
  if (value && !table.has(transport)) value->fail(concat("it has a meaning only with ", transport));
}

void read_transport(const Table& table, PortConfig& config, bool is_emulated) {
  table.allow_one_of({"serial", "bluetooth", "udp"});
  require_transport(table, "baud", "serial");
  require_transport(table, "channel", "bluetooth");
  require_transport(table, "port", "udp");

  std::uint32_t port = config.port;
  if (const auto serial = table.find("serial")) {
    config.address = serial->text();
    table.read("baud", config.baud, 1200, 4'000'000);
  } else if (const auto bluetooth = table.find("bluetooth")) {
    config.transport = Transport::Bluetooth;
    config.address = with_colons(bluetooth->text());
    if (!parse_bluetooth_address(config.address))
      bluetooth->reject("an address such as 00:16:53:0A:0B:0C");
    table.read("channel", port, 1, last_rfcomm_channel);
  } else if (const auto udp = table.find("udp")) {
    config.transport = Transport::Udp;
    config.address = udp->text();
    if (!is_ip_address(config.address)) udp->reject("an IP address, with the port in 'port'");
    port = table.get("port", "the robot's UDP port").whole_number(1, UINT16_MAX);
  } else if (!is_emulated) {
    table.fail("expected one of serial, bluetooth or udp");
  }
  config.port = static_cast<std::uint16_t>(port);
}

}  // namespace

LinkConfig read_link(const Value& link, bool is_emulated) {
  const auto kinds = protocol_kinds();
  const Table table = link.table(
      with_keys_of({"protocol", "serial", "baud", "bluetooth", "channel", "udp", "port"}, kinds));
  const Value name = table.get("protocol", list_of(names_of(kinds)));
  const ProtocolKind& kind = kinds[name.choice("protocol", names_of(kinds))];
  refuse_keys_of_others(table, kinds, kind, [](const std::vector<std::string>& owners) {
    return "it has a meaning only with the protocol " + list_of(owners);
  });

  LinkConfig config{.port = {.baud = kind.baud},
                    .protocol = kind.read(table),
                    .drives_omni_wheels = kind.drives_omni_wheels};
  if (is_emulated && !config.protocol.make_emulator) {
    name.fail(
        "the protocol " + quote(kind.name) +
        " has no emulated firmware, so it cannot be rehearsed; use another, or a real camera");
  }
  read_transport(table, config.port, is_emulated);
  return config;
}

}  // namespace omnipitch::bridge
