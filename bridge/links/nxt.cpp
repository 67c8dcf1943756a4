#include <algorithm>
#include <utility>

#include "omnipitch/bridge/base/table_keys.h"
#include "omnipitch/bridge/links/protocol_kinds.h"

// The LEGO NXT's direct commands. A telegram is a 16-bit length, a type, an opcode and arguments.
namespace omnipitch::bridge {
namespace {

namespace nxt {

constexpr std::size_t length_bytes = 2;
constexpr std::size_t longest_body = 64;

// Types
constexpr std::uint8_t wants_reply = 0x00;
constexpr std::uint8_t reply = 0x02;
constexpr std::uint8_t wants_no_reply = 0x80;

// Opcodes. "ls" is the low-speed bus, on which the sonar sits.
constexpr std::uint8_t set_output_state = 0x04;
constexpr std::uint8_t set_input_mode = 0x05;
constexpr std::uint8_t keep_alive = 0x0D;
constexpr std::uint8_t ls_get_status = 0x0E;
constexpr std::uint8_t ls_write = 0x0F;
constexpr std::uint8_t ls_read = 0x10;

// A reply's status
constexpr std::uint8_t success = 0x00;
constexpr std::uint8_t pending = 0x20;
constexpr std::uint8_t not_configured = 0xE0;

constexpr int full_power = 100;
constexpr std::uint8_t powered_low_speed = 0x0B;  // the sonar's sensor type
constexpr std::uint8_t no_echo = 255;
constexpr double sonar_unit = 0.01;  // m

void append_telegram(Bytes& out, ByteSpan body) {
  append_u16(out, static_cast<std::uint16_t>(body.size()));
  for (const std::uint8_t byte : body) out.push_back(byte);
}

void append_telegram(Bytes& out, std::initializer_list<std::uint8_t> body) {
  append_telegram(out, ByteSpan(body.begin(), body.size()));
}

/// Calls `visit(body)` for each whole telegram in `in`, and removes it. There is no checksum, so
/// only an impossible length or type shows that bytes were lost.
template <class IsType, class Visit>
void take_telegrams(Bytes& in, IsType is_type, Visit visit) {
  std::size_t start = 0;
  while (start + length_bytes < in.size()) {
    const std::size_t size = u16_at(in, start);
    const ByteSpan rest = ByteSpan(in).subspan(start + length_bytes);
    if (size < 2 || size > longest_body || !is_type(rest[0])) {
      ++start;
      continue;
    }
    if (rest.size() < size) break;
    visit(rest.first(size));
    start += length_bytes + size;
  }
  drop_front(in, start);
}

}  // namespace nxt

struct NxtConfig {
  std::array<std::uint8_t, 2> motors{1, 2};  // left and right; 0 is port A
  std::optional<std::uint8_t> sonar;         // 0 is port 1
  double full_speed = 0.45;                  // m/s at the rim under full power; below 0 if reversed
};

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

/// Has one request open at a time. Reading the sonar takes three; without one, it sends
/// keep-alives.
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
    if (now >= next_request_at_) send_request(now, out);
    due_ = now + nxt_interval;
  }

  void decode(Bytes& in, double now, Telemetry& telemetry) override {
    const auto is_reply = [](std::uint8_t type) { return type == nxt::reply; };
    nxt::take_telegrams(in, is_reply, [&](ByteSpan body) {
      if (body.size() < 3) return;
      telemetry.received_at = next_request_at_ = now;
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

  void send_request(double now, Bytes& out) {
    next_request_at_ = now + nxt_reply_timeout;
    if (!config_.sonar || now >= next_keep_alive_at_) {
      next_keep_alive_at_ = now + keep_alive_interval;
      return nxt::append_telegram(out, {nxt::wants_reply, nxt::keep_alive});
    }
    const std::uint8_t port = *config_.sonar;
    switch (step_) {
      case Step::SetUp:
        step_ = Step::Request;
        next_request_at_ = now + sonar_warm_up;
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
  double next_request_at_ = -unlimited;
  double next_keep_alive_at_ = -unlimited;
  double requested_at_ = -unlimited;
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
      execute(body[1], body.subspan(2), sensors);
      if (body[0] == nxt::wants_reply) nxt::append_telegram(out, reply_);
    });
  }

 private:
  void execute(std::uint8_t opcode, ByteSpan arguments, const SensorReport& sensors) {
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

ProtocolFactory read_nxt(const Table& table) {
  NxtConfig config;
  if (const auto motors = table.find("motors")) {
    const std::vector<Value> ports = motors->list("[left, right]", 2, 2);
    for (std::size_t wheel = 0; wheel < ports.size(); ++wheel) {
      config.motors[wheel] =
          static_cast<std::uint8_t>(ports[wheel].choice("motor port", {"a", "b", "c"}));
    }
    if (config.motors[0] == config.motors[1]) motors->fail("expected two different ports");
  }
  if (const auto sonar = table.find("sonar")) config.sonar = sonar->whole_number(1, 4) - 1;
  read_signed(table, "full_speed", config.full_speed, 0.01, 10, Unit::MetresPerSecond);
  return {.make_protocol = [config] { return std::make_unique<NxtProtocol>(config); },
          .make_emulator = [config] { return std::make_unique<NxtEmulator>(config); }};
}

}  // namespace

ProtocolKind nxt_protocol_kind() {
  return {.name = "nxt", .keys = {"motors", "sonar", "full_speed"}, .read = read_nxt};
}

}  // namespace omnipitch::bridge
