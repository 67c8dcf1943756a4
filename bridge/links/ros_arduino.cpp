#include <algorithm>
#include <array>
#include <charconv>
#include <optional>
#include <utility>

#include "omnipitch/bridge/base/table_keys.h"
#include "omnipitch/bridge/links/protocol_kinds.h"

// The text protocol of ros_arduino_bridge. Commands end in CR, and replies in CR LF.
namespace omnipitch::bridge {
namespace {

namespace ros_arduino {

/// Its speeds are in encoder ticks for each cycle of its controller.
constexpr double cycles_per_second = 30.0;
constexpr std::size_t longest_line = 64;

using Pair = std::array<std::int32_t, 2>;

void append_text(Bytes& out, std::string_view text) {
  for (const char letter : text) out.push_back(static_cast<std::uint8_t>(letter));
}

void append_pair(Bytes& out, Pair pair) {
  append_text(out, std::to_string(pair[0]));
  out.push_back(' ');
  append_text(out, std::to_string(pair[1]));
}

/// Two whole numbers with a space between them.
[[nodiscard]] std::optional<Pair> parse_pair(std::string_view text) {
  Pair pair{};
  const char* end = text.data() + text.size();
  const auto first = std::from_chars(text.data(), end, pair[0]);
  if (first.ec != std::errc{} || first.ptr == end || *first.ptr != ' ') return std::nullopt;
  const auto second = std::from_chars(first.ptr + 1, end, pair[1]);
  if (second.ec != std::errc{} || second.ptr != end) return std::nullopt;
  return pair;
}

/// Calls `visit(line)` for each whole line in `in`, and removes it.
template <class Visit>
void take_lines(Bytes& in, Visit visit) {
  std::string_view rest(reinterpret_cast<const char*>(in.data()), in.size());
  for (std::size_t end = rest.find('\r'); end != std::string_view::npos; end = rest.find('\r')) {
    const std::string_view line = rest.substr(0, end);
    visit(line.starts_with('\n') ? line.substr(1) : line);
    rest.remove_prefix(end + 1);
  }
  drop_front(in, in.size() - std::min(rest.size(), longest_line));
}

}  // namespace ros_arduino

constexpr double ros_interval = 0.03;     // s; just under one cycle of its controller
constexpr double shortest_count = 0.09;   // s over which ticks are counted for a speed
constexpr double longest_count = 0.5;     // s
constexpr double most_ticks = INT16_MAX;  // its `int` has 16 bits

/// It never pings a sonar: without an echo, that blocks the firmware for a second, stop orders too.
class RosArduinoProtocol final : public Protocol {
 public:
  explicit RosArduinoProtocol(double ticks_per_metre) : ticks_per_metre_(ticks_per_metre) {}

  [[nodiscard]] double due() const override { return sent_at_ + ros_interval; }

  void encode(const Order& order, double now, Bytes& out) override {
    const auto ticks = [&](double speed) {
      const double exact = speed * ticks_per_metre_ / ros_arduino::cycles_per_second;
      return static_cast<std::int32_t>(std::clamp(std::round(exact), -most_ticks, most_ticks));
    };
    ros_arduino::append_text(out, "m ");
    ros_arduino::append_pair(out, {ticks(order.wheels[0]), ticks(order.wheels[1])});
    ros_arduino::append_text(out, "\re\r");
    sent_at_ = now;
  }

  /// Only encoder totals count as an answer: firmware that was built without USE_BASE has none.
  void decode(Bytes& in, double now, Telemetry& telemetry) override {
    ros_arduino::take_lines(in, [&](std::string_view line) {
      const auto totals = ros_arduino::parse_pair(line);
      if (!totals) return;
      telemetry.received_at = now;
      const double span = now - counted_at_;
      if (span < shortest_count) return;

      for (std::size_t wheel = 0; wheel < totals->size() && span < longest_count; ++wheel) {
        const auto passed =
            static_cast<std::int32_t>(std::int64_t{(*totals)[wheel]} - totals_[wheel]);
        telemetry.wheels[wheel] = passed / ticks_per_metre_ / span;
        telemetry.wheels_at = now;
      }
      totals_ = *totals;
      counted_at_ = now;
    });
  }

 private:
  double ticks_per_metre_;
  double sent_at_ = -unlimited;
  ros_arduino::Pair totals_{};
  double counted_at_ = -unlimited;
};

class RosArduinoEmulator final : public FirmwareEmulator {
 public:
  explicit RosArduinoEmulator(double ticks_per_metre) : ticks_per_metre_(ticks_per_metre) {}

  void run(Bytes& in, const SensorReport& sensors, double now, Bytes& out) override {
    constexpr double auto_stop = 2.0;  // s
    ticks_ += Vec2{sensors.wheels[0], sensors.wheels[1]} *
              (ticks_per_metre_ * (now - std::exchange(ran_at_, now)));
    ros_arduino::take_lines(in, [&](std::string_view line) {
      answer(line, now, out);
      ros_arduino::append_text(out, "\r\n");
    });
    if (now - ordered_at_ > auto_stop) current_order = {};
  }

 private:
  void answer(std::string_view line, double now, Bytes& out) {
    if (line == "e") {
      return ros_arduino::append_pair(
          out, {static_cast<std::int32_t>(ticks_.x), static_cast<std::int32_t>(ticks_.y)});
    }
    const auto ticks =
        line.starts_with("m ") ? ros_arduino::parse_pair(line.substr(2)) : std::nullopt;
    if (!ticks) return ros_arduino::append_text(out, "Invalid Command");

    const double speed_per_tick = ros_arduino::cycles_per_second / ticks_per_metre_;
    current_order.wheels = {(*ticks)[0] * speed_per_tick, (*ticks)[1] * speed_per_tick};
    ordered_at_ = now;
    ros_arduino::append_text(out, "OK");
  }

  double ticks_per_metre_;
  Vec2 ticks_;  // left and right
  double ran_at_ = 0.0;
  double ordered_at_ = 0.0;
};

ProtocolFactory read_ros_arduino(const Table& table) {
  double ticks_per_metre =
      table.get("ticks_per_metre", "the encoders' ticks for each metre").number();
  read_signed(table, "ticks_per_metre", ticks_per_metre, 1, 1e6,
              Unit::PerMetre);  // below 0 if reversed
  return {.make_protocol = [=] { return std::make_unique<RosArduinoProtocol>(ticks_per_metre); },
          .make_emulator = [=] { return std::make_unique<RosArduinoEmulator>(ticks_per_metre); }};
}

}  // namespace

ProtocolKind ros_arduino_protocol_kind() {
  return {
      .name = "ros-arduino", .keys = {"ticks_per_metre"}, .baud = 57'600, .read = read_ros_arduino};
}

}  // namespace omnipitch::bridge
