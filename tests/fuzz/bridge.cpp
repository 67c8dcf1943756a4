#include "harness.h"
#include "omnipitch/bridge/config/bridge_file.h"
#include "omnipitch/bridge/config/file_edit.h"
#include "omnipitch/bridge/config/link_section.h"
#include "omnipitch/server/scenario/robot_reader.h"

namespace omnipitch::fuzz {
namespace {

/// As a bundled file, it can name no file on the disk. No camera or link is opened.
void feed_bridge(Bytes input) {
  const std::string text = text_of(input);
  (void)bridge::with_table(text, "pose", "position = [0, 0, 2]");
  allowing<InputError>([&] {
    (void)bridge::read_bridge({.name = "bundled:fuzz", .text = text},
                              [](const Source& model) { return read_robot(model); });
  });
}

Seeds bridge_seeds() { return bundled_texts("bridge"); }

bridge::ProtocolFactory protocol_from(const std::string& keys) {
  const Table file =
      parse_config({.name = "link", .text = "format = 1\nlink = { " + keys + " }"}, 1, {"link"});
  return bridge::read_link(file.get("link", {}), /*is_emulated=*/true).protocol;
}

void feed_serial_replies(Bytes input) {
  constexpr std::size_t bytes_at_once = 7;
  static const std::vector factories{
      protocol_from("protocol = 'omnipitch'"), protocol_from("protocol = 'nxt', sonar = 4"),
      protocol_from("protocol = 'ros-arduino', ticks_per_metre = 4000")};
  for (const bridge::ProtocolFactory& factory : factories) {
    const auto protocol = factory.make_protocol();
    bridge::Bytes in;
    bridge::Bytes out;
    bridge::Telemetry telemetry;
    double now = 0.0;
    for (const std::uint8_t byte : input) {
      in.push_back(byte);
      if (in.size() % bytes_at_once != 0) continue;
      now += 0.01;
      if (protocol->due() <= now) protocol->encode({}, now, out);
      protocol->decode(in, now, telemetry);
    }
  }
}

Seeds serial_seeds() {
  bridge::Bytes frame;
  protocol_from("protocol = 'omnipitch'").make_protocol()->encode({}, 0.0, frame);
  return {std::string(frame.begin(), frame.end()), "OK\r\n120 -45\r\n",
          std::string("\x03\x00\x02\x04\x00", 5)};
}

}  // namespace

std::vector<Target> bridge_targets() {
  return {{"bridge", feed_bridge, bridge_seeds}, {"serial", feed_serial_replies, serial_seeds}};
}

}  // namespace omnipitch::fuzz
