#include <deque>

#include <avr_ioport.h>
#include <avr_uart.h>
#include <sim_avr.h>
#include <sim_elf.h>

#include "omnipitch/bridge/links/frames.h"
#include "support/catch.h"

namespace omnipitch::bridge {
namespace {

struct Pin {
  char port;
  int bit;
};

/// As docs/reference/bridge-links.md has it wired, in the chip's own names.
struct Wiring {
  Pin power;
  std::uint16_t duty_register;
  std::uint8_t pwm_bit;  // in `timer_control`
  Pin forward;
  Pin backward;
  Pin encoder_a;
  Pin encoder_b;
};
constexpr std::uint16_t timer_control = 0x80;  // TCCR1A
constexpr std::array<Wiring, 2> wirings{{
    {{'B', 1}, 0x88, 0x80, {'D', 7}, {'B', 0}, {'D', 2}, {'D', 4}},
    {{'B', 2}, 0x8A, 0x20, {'B', 3}, {'B', 4}, {'D', 3}, {'D', 5}},
}};

/// The compiled sketch on a simulated Uno, with two motors that are a fifth weaker than it thinks,
/// and a wall half a metre before its front sonar.
class Uno {
 public:
  Uno() {
    elf_firmware_t firmware{};
    REQUIRE(elf_read_firmware(SKETCH_FIRMWARE, &firmware) == 0);
    firmware.frequency = hertz;
    avr_init(avr_);
    avr_load_firmware(avr_, &firmware);
    std::free(firmware.flash);

    std::uint32_t no_flags = 0;  // it would print the bytes, and sleep in real time
    avr_ioctl(avr_, AVR_IOCTL_UART_SET_FLAGS('0'), &no_flags);
    const auto keep = [](avr_irq_t*, std::uint32_t byte, void* into) {
      static_cast<Bytes*>(into)->push_back(static_cast<std::uint8_t>(byte));
    };
    avr_irq_register_notify(uart(UART_IRQ_OUTPUT), keep, &said);
    const auto ping = [](avr_irq_t*, std::uint32_t level, void* uno) {
      if (level != 0) static_cast<Uno*>(uno)->pinged_at_ = static_cast<Uno*>(uno)->time();
    };
    avr_irq_register_notify(pin(front_trigger), ping, this);
    run(0.01);
  }
  ~Uno() { avr_terminate(avr_); }
  Uno(const Uno&) = delete;
  Uno& operator=(const Uno&) = delete;

  void run(double seconds) {
    for (const double end = time() + seconds; time() < end;) {
      for (const double next = time() + slice; time() < next;) avr_run(avr_);
      if (!line.empty() && time() >= next_byte_at_) {
        avr_raise_irq(uart(UART_IRQ_INPUT), line.front());
        line.pop_front();
        next_byte_at_ = time() + byte_time;
      }
      for (std::size_t side = 0; side < wirings.size(); ++side) turn_wheel(side);
      const double since_ping = time() - pinged_at_ - 0.0005;
      avr_raise_irq(pin(front_echo), since_ping > 0.0 && since_ping < 2 * 0.5 / 343 ? 1 : 0);
    }
  }

  void drive(const Order& order, double seconds) {
    for (const double end = time() + seconds; time() < end; run(1.0 / 60)) {
      Bytes frame;
      append_frame(frame, order);
      line.insert(line.end(), frame.begin(), frame.end());
    }
  }

  /// From -1 to 1.
  [[nodiscard]] double power(std::size_t side) const {
    const Wiring& wiring = wirings[side];
    const bool is_pwm = (avr_->data[timer_control] & wiring.pwm_bit) != 0;
    const double duty = is_pwm ? avr_->data[wiring.duty_register] / 255.0 : level(wiring.power);
    return duty * (level(wiring.forward) - level(wiring.backward));
  }

  /// Sends the program into an endless loop.
  void hang() {
    constexpr std::uint32_t spare_flash = 0x7000;
    avr_->flash[spare_flash] = 0xFF;  // rjmp to itself
    avr_->flash[spare_flash + 1] = 0xCF;
    avr_->pc = spare_flash;
  }

  std::deque<std::uint8_t> line;  // on its way to the robot
  Bytes said;
  std::array<double, 2> speeds{};  // m/s

 private:
  static constexpr std::uint32_t hertz = 16'000'000;
  static constexpr double slice = 20e-6;       // s
  static constexpr double byte_time = 200e-6;  // s
  static constexpr Pin front_trigger{'C', 2};
  static constexpr Pin front_echo{'C', 3};

  [[nodiscard]] double time() const { return static_cast<double>(avr_->cycle) / hertz; }
  [[nodiscard]] avr_irq_t* uart(int which) const {
    return avr_io_getirq(avr_, AVR_IOCTL_UART_GETIRQ('0'), which);
  }
  [[nodiscard]] avr_irq_t* pin(Pin which) const {
    return avr_io_getirq(avr_, AVR_IOCTL_IOPORT_GETIRQ(which.port), which.bit);
  }
  [[nodiscard]] int level(Pin which) const {
    constexpr int port_b = 0x25;
    return (avr_->data[port_b + 3 * (which.port - 'B')] >> which.bit) & 1;
  }

  void turn_wheel(std::size_t side) {
    constexpr double lag = 0.05;  // s
    speeds[side] += (0.8 * power(side) - speeds[side]) * slice / lag;
    quarters_[side] += speeds[side] * slice * 2 * 4000;
    const auto phase = static_cast<unsigned>(std::lround(quarters_[side])) % 4;
    avr_raise_irq(pin(wirings[side].encoder_a), phase == 1 || phase == 2 ? 1 : 0);
    avr_raise_irq(pin(wirings[side].encoder_b), phase >= 2 ? 1 : 0);
  }

  avr_t* avr_ = avr_make_mcu_by_name("atmega328p");
  std::array<double, 2> quarters_{};  // of the encoders' cycles
  double pinged_at_ = -unlimited;
  double next_byte_at_ = 0.0;
};

}  // namespace

SCENARIO("The compiled sketch holds its wheels' speeds, and reports them with its sonars") {
  Uno uno;
  uno.drive({.wheels = {0.4, -0.25}}, 0.8);
  CHECK_THAT(uno.speeds[0], WithinAbs(0.4, 0.015));
  CHECK_THAT(uno.speeds[1], WithinAbs(-0.25, 0.015));

  std::vector<SensorReport> reports;
  while (const auto report = take_report(uno.said)) reports.push_back(*report);
  REQUIRE(reports.size() >= 47);  // one for each order
  CHECK_THAT(reports.back().wheels[0], WithinAbs(0.4, 0.03));
  CHECK_THAT(reports.back().wheels[1], WithinAbs(-0.25, 0.03));
  CHECK_THAT(reports.back().sonars[1], WithinAbs(0.5, 0.03));
  CHECK(reports.back().sonars[0] == unlimited);
}

SCENARIO("The compiled sketch stops its motors") {
  Uno uno;
  uno.drive({.wheels = {0.4, 0.4}}, 0.05);
  REQUIRE(uno.power(0) > 0.3);

  WHEN("it is told to") { uno.drive({}, 0.01); }
  WHEN("for 200 ms it gets only damaged frames") {
    for (int i = 0; i < 11; ++i) {
      Bytes frame;
      append_frame(frame, Order{.wheels = {0.4, 0.4}});
      frame[2] ^= 1U;
      uno.line.assign(frame.begin(), frame.end());
      uno.run(1.0 / 60);
    }
  }
  WHEN("its program hangs") {
    uno.hang();
    uno.run(0.1);
  }
  CHECK(uno.power(0) == 0.0);
  CHECK(uno.power(1) == 0.0);
}

}  // namespace omnipitch::bridge
