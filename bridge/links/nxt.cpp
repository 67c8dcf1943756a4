#include "omnipitch/bridge/links/nxt.h"

#include <algorithm>

#include "omnipitch/bridge/links/protocol.h"

namespace omnipitch::bridge {
namespace {

constexpr double nxt_interval = 0.045;        // s between orders
constexpr double nxt_turnaround = 0.03;       // s that its radio needs after it has sent
constexpr double nxt_reply_timeout = 0.2;     // s
constexpr double sonar_warm_up = 0.1;         // s
constexpr double keep_alive_interval = 10.0;  // s

// A motor that is on, braked and regulated for speed holds that speed, and holds still at 0.
constexpr std::uint8_t on_braked_regulated = 0x07;
constexpr std::uint8_t regulate_speed = 0x01;
constexpr std::uint8_t motor_running = 0x20;

constexpr std::uint8_t sonar_address = 0x02;
constexpr std::uint8_t sonar_range_register = 0x42;

/// Asks one question at a time: it reads the sonar in three, and else keeps the brick awake.
class NxtProtocol final : public Protocol {
 public:
  explicit NxtProtocol(const NxtConfig& config) : config_(config) {}

  [[nodiscard]] double due() const override { return due_; }

  void encode(const Order& order, double now, Bytes& out) override {
    for (std::size_t wheel = 0; wheel < config_.motors.size(); ++wheel) {
      nxt::append_telegram(out, {nxt::wants_no_reply, nxt::set_output_state, config_.motors[wheel],
                                 power_of(order, wheel), on_braked_regulated, regulate_speed,
                                 /* turn */ 0, motor_running, /* for ever */ 0, 0, 0, 0});
    }
    if (now >= ask_at_) ask(now, out);
    due_ = now + nxt_interval;
  }

  void decode(Bytes& in, double now, Telemetry& telemetry) override {
    const auto is_reply = [](std::uint8_t type) { return type == nxt::reply; };
    nxt::take_telegrams(in, is_reply, [&](ByteSpan body) {
      if (body.size() < 3) return;
      telemetry.received_at = ask_at_ = now;
      due_ = std::max(due_, now + nxt_turnaround);
      if (body[1] != nxt::keep_alive) read_sonar(body[1], body[2], body.subspan(3), telemetry);
    });
  }

 private:
  enum class Step : std::uint8_t { SetUp, Request, Poll, Read };

  /// Both wheels slow down alike where one cannot keep up, which keeps the curve.
  [[nodiscard]] std::uint8_t power_of(const Order& order, std::size_t wheel) const {
    const double fastest = std::max(
        {std::abs(order.wheels[0]), std::abs(order.wheels[1]), std::abs(config_.full_speed)});
    const double share = order.wheels[wheel] / std::copysign(fastest, config_.full_speed);
    return static_cast<std::uint8_t>(std::lround(share * nxt::full_power));
  }

  void ask(double now, Bytes& out) {
    ask_at_ = now + nxt_reply_timeout;
    if (!config_.sonar || now >= wake_at_) {
      wake_at_ = now + keep_alive_interval;
      return nxt::append_telegram(out, {nxt::wants_reply, nxt::keep_alive});
    }
    const std::uint8_t port = *config_.sonar;
    switch (step_) {
      case Step::SetUp:
        step_ = Step::Request;
        ask_at_ = now + sonar_warm_up;
        return nxt::append_telegram(out, {nxt::wants_no_reply, nxt::set_input_mode, port,
                                          nxt::powered_low_speed, /* raw */ 0});
      case Step::Request:
        requested_at_ = now;
        return nxt::append_telegram(out, {nxt::wants_reply, nxt::ls_write, port, /* bytes out */ 2,
                                          /* bytes back */ 1, sonar_address, sonar_range_register});
      case Step::Poll:
        return nxt::append_telegram(out, {nxt::wants_reply, nxt::ls_get_status, port});
      case Step::Read: return nxt::append_telegram(out, {nxt::wants_reply, nxt::ls_read, port});
    }
  }

  void read_sonar(std::uint8_t opcode, std::uint8_t status, ByteSpan data, Telemetry& telemetry) {
    if (status == nxt::pending) return;
    const bool has_bytes = !data.empty() && data[0] > 0;
    if (status != nxt::success) {
      step_ = Step::SetUp;
    } else if (opcode == nxt::ls_write) {
      step_ = Step::Poll;
    } else if (opcode == nxt::ls_get_status && has_bytes) {
      step_ = Step::Read;
    } else if (opcode == nxt::ls_read) {
      step_ = Step::Request;
      if (!has_bytes || data.size() < 2) return;
      telemetry.sonars[0] = {data[1] == nxt::no_echo ? unlimited : data[1] * nxt::sonar_unit,
                             requested_at_};
    }
  }

  NxtConfig config_;
  Step step_ = Step::SetUp;
  double due_ = -unlimited;
  double ask_at_ = -unlimited;
  double wake_at_ = -unlimited;
  double requested_at_ = -unlimited;
};

}  // namespace

std::unique_ptr<Protocol> make_nxt_protocol(const NxtConfig& config) {
  return std::make_unique<NxtProtocol>(config);
}

}  // namespace omnipitch::bridge
