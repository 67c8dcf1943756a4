#include "omnipitch/bridge/links/frames.h"

#include <algorithm>

#include "omnipitch/bridge/links/protocol_kinds.h"

namespace omnipitch::bridge {
namespace {

constexpr std::uint8_t frame_start = 0xA5;
constexpr std::size_t frame_head = 2;  // bytes: the start, and the kind
constexpr std::size_t frame_tail = 2;  // bytes: the checksum

/// A later version takes new kinds.
struct FrameKind {
  std::uint8_t code;
  std::size_t size;  // bytes in all
};
constexpr FrameKind order_frame{.code = 0x01, .size = 15};
constexpr FrameKind report_frame{.code = 0x81, .size = 21};

constexpr double millimetre = 0.001;  // m
constexpr double kick_unit = 0.05;    // m/s
constexpr double kick_degree = pi / 180;
constexpr double dribbler_unit = 1.0 / UINT8_MAX;
constexpr std::uint16_t no_echo = UINT16_MAX;
constexpr std::uint8_t ball_flag = 0x01;
constexpr double frame_interval = 0.015;  // s; just under a tick at 60 Hz

template <class Whole>
Whole in_units(double value, double unit) {
  using Bounds = std::numeric_limits<Whole>;
  return static_cast<Whole>(
      std::clamp<double>(std::round(value / unit), Bounds::min(), Bounds::max()));
}

void begin_frame(Bytes& out, const FrameKind& kind, const WheelSpeeds& wheels) {
  out.push_back(frame_start);
  out.push_back(kind.code);
  for (const double speed : wheels) append_u16(out, in_units<std::int16_t>(speed, millimetre));
}

void end_frame(Bytes& out, const FrameKind& kind) {
  append_u16(out, frame_checksum(ByteSpan(out).last(kind.size - frame_tail)));
}

/// Drops bytes until `in` starts with a valid frame, or is too short to tell.
bool find_frame(Bytes& in, const FrameKind& kind) {
  const auto is_valid = [&](ByteSpan frame) {
    const std::size_t end = kind.size - frame_tail;
    return frame[0] == frame_start && frame[1] == kind.code &&
           frame_checksum(frame.first(end)) == u16_at(frame, end);
  };
  std::size_t start = 0;
  while (start + kind.size <= in.size() && !is_valid(ByteSpan(in).subspan(start))) ++start;
  drop_front(in, start);
  return in.size() >= kind.size;
}

constexpr std::size_t after_wheels = frame_head + 2 * max_wheels;

WheelSpeeds wheels_in(ByteSpan frame) {
  WheelSpeeds wheels{};
  for (std::size_t i = 0; i < max_wheels; ++i) {
    wheels[i] = static_cast<std::int16_t>(u16_at(frame, frame_head + 2 * i)) * millimetre;
  }
  return wheels;
}

class FrameProtocol final : public Protocol {
 public:
  [[nodiscard]] double due() const override { return sent_at_ + frame_interval; }

  void encode(const Order& order, double now, Bytes& out) override {
    append_frame(out, order);
    sent_at_ = now;
  }

  void decode(Bytes& in, double now, Telemetry& telemetry) override {
    while (const auto report = take_report(in)) {
      telemetry = {.received_at = now,
                   .wheels = report->wheels,
                   .wheels_at = now,
                   .ball_sensor = report->ball_sensor};
      for (std::size_t i = 0; i < max_sonars; ++i) telemetry.sonars[i] = {report->sonars[i], now};
    }
  }

 private:
  double sent_at_ = -unlimited;
};

/// The sketch in bridge/firmware.
class SketchEmulator final : public FirmwareEmulator {
 public:
  void run(Bytes& in, const SensorReport& sensors, double now, Bytes& out) override {
    constexpr double watchdog = 0.15;  // s
    while (const auto order = take_order(in)) {
      current_order = *order;
      ordered_at_ = now;
      append_frame(out, sensors);
    }
    if (now - ordered_at_ > watchdog) current_order = {};
  }

 private:
  double ordered_at_ = 0.0;
};

ProtocolFactory read_frame_protocol(const Table& /*link*/) {
  return {.make_protocol = [] { return std::make_unique<FrameProtocol>(); },
          .make_emulator = [] { return std::make_unique<SketchEmulator>(); }};
}

}  // namespace

std::uint16_t frame_checksum(ByteSpan bytes) {
  constexpr unsigned polynomial = 0x1021;
  constexpr unsigned top_bit = 0x8000;
  unsigned sum = UINT16_MAX;
  for (const unsigned byte : bytes) {
    sum ^= byte << 8U;
    for (int bit = 0; bit < 8; ++bit) sum = (sum << 1U) ^ ((sum & top_bit) != 0 ? polynomial : 0U);
  }
  return static_cast<std::uint16_t>(sum);
}

void append_frame(Bytes& out, const Order& order) {
  begin_frame(out, order_frame, order.wheels);
  out.push_back(in_units<std::uint8_t>(order.kick_speed, kick_unit));
  out.push_back(in_units<std::uint8_t>(order.kick_angle, kick_degree));
  out.push_back(in_units<std::uint8_t>(order.dribbler, dribbler_unit));
  end_frame(out, order_frame);
}

void append_frame(Bytes& out, const SensorReport& report) {
  begin_frame(out, report_frame, report.wheels);
  for (const double range : report.sonars)
    append_u16(out, in_units<std::uint16_t>(range, millimetre));
  out.push_back(report.ball_sensor ? ball_flag : 0);
  end_frame(out, report_frame);
}

std::optional<Order> take_order(Bytes& in) {
  if (!find_frame(in, order_frame)) return std::nullopt;
  const Order order{.wheels = wheels_in(in),
                    .kick_speed = in[after_wheels] * kick_unit,
                    .kick_angle = std::min(in[after_wheels + 1] * kick_degree, pi / 2),
                    .dribbler = in[after_wheels + 2] * dribbler_unit};
  drop_front(in, order_frame.size);
  return order;
}

std::optional<SensorReport> take_report(Bytes& in) {
  if (!find_frame(in, report_frame)) return std::nullopt;
  SensorReport report{.wheels = wheels_in(in),
                      .ball_sensor = (in[after_wheels + 2 * max_sonars] & ball_flag) != 0};
  for (std::size_t i = 0; i < max_sonars; ++i) {
    const std::uint16_t range = u16_at(in, after_wheels + 2 * i);
    if (range != no_echo) report.sonars[i] = range * millimetre;
  }
  drop_front(in, report_frame.size);
  return report;
}

ProtocolKind omnipitch_protocol_kind() {
  return {.name = "omnipitch", .drives_omni_wheels = true, .read = read_frame_protocol};
}

}  // namespace omnipitch::bridge
