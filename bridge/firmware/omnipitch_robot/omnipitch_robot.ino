// A two-wheeled robot for omnipitch's bridge, on an Arduino Uno or Nano.
// It takes wheel speeds over the serial line, holds them with its encoders, and answers each order
// with its speeds and its sonars' ranges. Frames and wiring: docs/reference/bridge-links.md.
// It stops by itself when orders stop coming, and resets if this program ever hangs.

#include <Arduino.h>
#include <avr/wdt.h>
#include <util/atomic.h>
#include <util/crc16.h>

// Fit these to your robot.

const long baud_rate = 115200;
const float ticks_per_metre = 4000;   // both edges of one encoder channel, at the rim
const float full_speed = 1.0;         // m/s at the rim under full power
const float proportional_gain = 0.6;  // share of full power for each m/s of error
const float integral_gain = 6.0;      // the same for each m

struct WheelPins {
  uint8_t power;  // PWM
  uint8_t forward;
  uint8_t backward;
  uint8_t encoder_a;  // must have an interrupt
  uint8_t encoder_b;  // differs from A just after A's edge when the wheel rolls forwards
};
const uint8_t wheel_count = 2;
const WheelPins wheel_pins[wheel_count] = {{9, 7, 8, 2, 4}, {10, 11, 12, 3, 5}};  // left, right

struct SonarPins {
  uint8_t trigger;
  uint8_t echo;
};
const uint8_t sonar_count = 3;  // up to 4, in the order of the robot's model
const SonarPins sonar_pins[sonar_count] = {{A0, A1}, {A2, A3}, {A4, A5}};

// The protocol.

const uint8_t frame_start = 0xA5;
const uint8_t order_kind = 0x01;
const uint8_t report_kind = 0x81;
const uint8_t order_size = 15;
const uint8_t report_size = 21;
const uint8_t wheels_at = 2;
const uint8_t sonars_at = 10;
const uint8_t sonar_slots = 4;
const uint16_t no_echo = 0xFFFF;

const unsigned long order_lifetime = 150;   // ms
const unsigned long control_period = 20;    // ms
const unsigned long ping_period = 25000;    // microseconds; echoes from 4 m have died by then
const unsigned long sound_speed = 343;      // m/s

struct Wheel {
  volatile int16_t ticks;  // since the last control step
  float wanted;            // m/s
  float speed;             // m/s
  float integral;          // share of full power
};

Wheel wheels[wheel_count];
uint16_t ranges[sonar_slots] = {no_echo, no_echo, no_echo, no_echo};  // mm
unsigned long ordered_at;                                             // ms

// Wheels

void count_tick(uint8_t side) {
  const WheelPins& pins = wheel_pins[side];
  wheels[side].ticks += digitalRead(pins.encoder_a) != digitalRead(pins.encoder_b) ? 1 : -1;
}

void set_power(const WheelPins& pins, float power) {
  digitalWrite(pins.forward, power > 0);
  digitalWrite(pins.backward, power < 0);
  analogWrite(pins.power, 255 * min(fabs(power), 1.0));
}

// An H-bridge that is enabled with both inputs low shorts its motor.
void brake(uint8_t side) {
  wheels[side].wanted = 0;
  wheels[side].integral = 0;
  digitalWrite(wheel_pins[side].forward, LOW);
  digitalWrite(wheel_pins[side].backward, LOW);
  digitalWrite(wheel_pins[side].power, HIGH);
}

void control_wheel(uint8_t side, float seconds) {
  Wheel& wheel = wheels[side];
  int16_t ticks = 0;
  ATOMIC_BLOCK(ATOMIC_RESTORESTATE) {
    ticks = wheel.ticks;
    wheel.ticks = 0;
  }
  wheel.speed = ticks / ticks_per_metre / seconds;
  if (wheel.wanted == 0) return;

  const float error = wheel.wanted - wheel.speed;
  wheel.integral = constrain(wheel.integral + integral_gain * error * seconds, -0.5, 0.5);
  set_power(wheel_pins[side], wheel.wanted / full_speed + proportional_gain * error + wheel.integral);
}

void control_wheels() {
  static unsigned long controlled_at;
  const unsigned long now = micros();
  if (now - controlled_at < control_period * 1000) return;
  for (uint8_t side = 0; side < wheel_count; ++side) control_wheel(side, (now - controlled_at) * 1e-6);
  controlled_at = now;
}

// Sonars take turns. Nothing waits for an echo, so a stop is never held up.

void listen_for_echoes() {
  static uint8_t sonar;
  static unsigned long pinged_at;
  static unsigned long rose_at;
  static enum { Waiting, Timing, Done } state;

  const unsigned long now = micros();
  const bool is_high = digitalRead(sonar_pins[sonar].echo);
  if (state == Waiting && is_high) {
    rose_at = now;
    state = Timing;
  } else if (state == Timing && !is_high) {
    ranges[sonar] = (now - rose_at) * sound_speed / 2000;
    state = Done;
  }
  if (now - pinged_at < ping_period) return;

  if (state != Done) ranges[sonar] = no_echo;
  sonar = (sonar + 1) % sonar_count;
  digitalWrite(sonar_pins[sonar].trigger, HIGH);
  delayMicroseconds(10);
  digitalWrite(sonar_pins[sonar].trigger, LOW);
  pinged_at = now;
  state = Waiting;
}

// Frames

uint16_t checksum(const uint8_t* bytes, uint8_t count) {
  uint16_t sum = 0xFFFF;
  for (uint8_t i = 0; i < count; ++i) sum = _crc_xmodem_update(sum, bytes[i]);
  return sum;
}

uint16_t get_word(const uint8_t* bytes) { return word(bytes[1], bytes[0]); }

void put_word(uint8_t* bytes, uint16_t value) {
  bytes[0] = lowByte(value);
  bytes[1] = highByte(value);
}

void report() {
  uint8_t frame[report_size] = {frame_start, report_kind};
  for (uint8_t side = 0; side < wheel_count; ++side) {
    put_word(&frame[wheels_at + 2 * side], lround(wheels[side].speed * 1000));
  }
  for (uint8_t slot = 0; slot < sonar_slots; ++slot) put_word(&frame[sonars_at + 2 * slot], ranges[slot]);
  put_word(&frame[report_size - 2], checksum(frame, report_size - 2));
  if (Serial.availableForWrite() >= report_size) Serial.write(frame, report_size);
}

void obey(const uint8_t* frame) {
  for (uint8_t side = 0; side < wheel_count; ++side) {
    wheels[side].wanted = static_cast<int16_t>(get_word(&frame[wheels_at + 2 * side])) * 1e-3;
    if (wheels[side].wanted == 0) brake(side);
  }
  ordered_at = millis();
}

// Slides a window over the bytes, so that it finds the next frame after any damage.
void read_orders() {
  static uint8_t window[order_size];
  if (!Serial.available()) return;
  memmove(window, window + 1, order_size - 1);
  window[order_size - 1] = Serial.read();
  if (window[0] != frame_start || window[1] != order_kind) return;
  if (checksum(window, order_size - 2) != get_word(&window[order_size - 2])) return;
  obey(window);
  report();
}

void setup() {
  for (uint8_t side = 0; side < wheel_count; ++side) {
    const WheelPins& pins = wheel_pins[side];
    pinMode(pins.power, OUTPUT);
    pinMode(pins.forward, OUTPUT);
    pinMode(pins.backward, OUTPUT);
    pinMode(pins.encoder_a, INPUT_PULLUP);
    pinMode(pins.encoder_b, INPUT_PULLUP);
    brake(side);
  }
  attachInterrupt(digitalPinToInterrupt(wheel_pins[0].encoder_a), [] { count_tick(0); }, CHANGE);
  attachInterrupt(digitalPinToInterrupt(wheel_pins[1].encoder_a), [] { count_tick(1); }, CHANGE);
  for (const SonarPins& pins : sonar_pins) pinMode(pins.trigger, OUTPUT);
  Serial.begin(baud_rate);
  wdt_enable(WDTO_60MS);
}

void loop() {
  wdt_reset();
  read_orders();
  if (millis() - ordered_at > order_lifetime) {
    for (uint8_t side = 0; side < wheel_count; ++side) {
      if (wheels[side].wanted != 0) brake(side);
    }
  }
  control_wheels();
  listen_for_echoes();
}
