#include "omnipitch/bridge/rehearsal/firmware.h"

#include <utility>

#include "omnipitch/bridge/links/nxt.h"
#include "omnipitch/bridge/links/ros_arduino.h"

namespace omnipitch::bridge {
namespace {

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

/// Its motors keep running when the link is lost.
class NxtEmulator final : public FirmwareEmulator {
 public:
  explicit NxtEmulator(const NxtConfig& config) : config_(config) {}

  void run(Bytes& in, const SensorReport& sensors, double /*now*/, Bytes& out) override {
    const auto is_command = [](std::uint8_t type) {
      return type == nxt::wants_reply || type == nxt::wants_no_reply;
    };
    nxt::take_telegrams(in, is_command, [&](ByteSpan body) {
      reply_ = {nxt::reply, body[1], nxt::success};
      obey(body[1], body.subspan(2), sensors);
      if (body[0] == nxt::wants_reply) nxt::append_telegram(out, reply_);
    });
  }

 private:
  void obey(std::uint8_t opcode, ByteSpan arguments, const SensorReport& sensors) {
    constexpr std::size_t sleep_limit_bytes = 4;
    constexpr std::size_t bus_bytes = 16;
    if (opcode == nxt::keep_alive) {
      reply_.resize(reply_.size() + sleep_limit_bytes);
    } else if (opcode == nxt::set_output_state && arguments.size() >= 2) {
      set_motor(arguments[0], static_cast<std::int8_t>(arguments[1]));
    } else if (opcode == nxt::set_input_mode && arguments.size() >= 2) {
      has_sonar_ = arguments[0] == config_.sonar && arguments[1] == nxt::powered_low_speed;
    } else if (!has_sonar_ || arguments.empty() || arguments[0] != config_.sonar) {
      reply_.back() = nxt::not_configured;
    } else if (opcode == nxt::ls_write) {
      echo_ = static_cast<std::uint8_t>(
          std::min<double>(std::round(sensors.sonars[0] / nxt::sonar_unit), nxt::no_echo));
    } else if (opcode == nxt::ls_get_status) {
      reply_.push_back(echo_ ? 1 : 0);
    } else if (opcode == nxt::ls_read) {
      reply_.push_back(echo_ ? 1 : 0);
      reply_.push_back(std::exchange(echo_, std::nullopt).value_or(0));
      reply_.resize(reply_.size() + bus_bytes - 1);
    }
  }

  void set_motor(std::uint8_t port, std::int8_t power) {
    for (std::size_t wheel = 0; wheel < config_.motors.size(); ++wheel) {
      if (config_.motors[wheel] == port)
        current_order.wheels[wheel] = config_.full_speed * power / nxt::full_power;
    }
  }

  NxtConfig config_;
  bool has_sonar_ = false;
  std::optional<std::uint8_t> echo_;  // cm, waiting to be read
  Bytes reply_;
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

}  // namespace

std::unique_ptr<FirmwareEmulator> emulate_firmware(const LinkConfig& config) {
  if (config.protocol == ProtocolKind::Nxt) return std::make_unique<NxtEmulator>(config.nxt);
  if (config.protocol == ProtocolKind::Frames) return std::make_unique<SketchEmulator>();
  return std::make_unique<RosArduinoEmulator>(config.ticks_per_metre);
}

}  // namespace omnipitch::bridge
