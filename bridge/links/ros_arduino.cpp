#include "omnipitch/bridge/links/ros_arduino.h"

#include "omnipitch/bridge/links/protocol.h"

namespace omnipitch::bridge {
namespace {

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

}  // namespace

std::unique_ptr<Protocol> make_ros_arduino_protocol(double ticks_per_metre) {
  return std::make_unique<RosArduinoProtocol>(ticks_per_metre);
}

}  // namespace omnipitch::bridge
