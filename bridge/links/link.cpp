#include "omnipitch/bridge/links/link.h"

#include <utility>

#include "omnipitch/bridge/base/device_error.h"
#include "omnipitch/core/text.h"

namespace omnipitch::bridge {
namespace {

constexpr double link_retry_gap = 0.5;    // s
constexpr double boot_time = 3.0;         // s; opening its port resets an Arduino
constexpr double hopeless_silence = 5.0;  // s; then a new connection may help

std::unique_ptr<Protocol> make_protocol(const LinkConfig& config) {
  if (config.protocol == ProtocolKind::Nxt) return make_nxt_protocol(config.nxt);
  if (config.protocol == ProtocolKind::Frames) return make_frame_protocol();
  return make_ros_arduino_protocol(config.ticks_per_metre);
}

}  // namespace

Link::Link(std::string name, LinkConfig config, Notes notes, std::stop_token stop)
    : name_(std::move(name)),
      config_(std::move(config)),
      notes_(std::move(notes)),
      stop_(std::move(stop)) {}

void Link::pump(const Order& order, double given_at, double now) {
  if (!port_ && now >= open_at_) open(now);
  listen(now);
  const bool holds =
      now - given_at <= order_lifetime && now - telemetry_.heard_at <= longest_silence;
  speak(holds ? order : Order{}, now);
  watch_silence(now);
}

void Link::listen(double now) {
  if (!port_) return;
  try {
    port_->read(in_);
    protocol_->listen(in_, now, telemetry_);
  } catch (const DeviceError& error) {
    lose(error.what(), now);
  }
}

bool Link::say_stop(double now) {
  speak({}, now);
  return !port_ || (said_stop_ && out_.empty());
}

void Link::open(double now) {
  try {
    port_ = open_port(config_, stop_);
    protocol_ = make_protocol(config_);
    open_at_ = now;
  } catch (const DeviceError& error) {
    lose(error.what(), now);
  }
}

/// While the port is full nothing is queued, so what it takes next is always the newest order.
void Link::speak(Order order, double now) {
  if (!port_) return;
  const bool is_stop = order == Order{};
  if (out_.empty() && (now >= protocol_->due() || (is_stop && !said_stop_))) {
    protocol_->speak(order, now, out_);
    said_stop_ = is_stop;
  }
  try {
    if (!out_.empty()) drop_front(out_, port_->write(out_));
  } catch (const DeviceError& error) {
    lose(error.what(), now);
  }
}

void Link::watch_silence(double now) {
  if (!port_) return;
  const double silence = now - std::max(telemetry_.heard_at, open_at_);
  const bool has_answered = telemetry_.heard_at >= open_at_;
  if (has_answered && silence <= longest_silence) {
    if (!std::exchange(complaint_, {}).empty()) notes_(quote(name_) + " answers again");
  } else if (silence > (has_answered ? longest_silence : boot_time)) {
    complain("no answer on " + printable(config_.address) +
             "; check its power, its firmware, the protocol and the baud rate");
    if (silence > hopeless_silence) lose(complaint_, now);
  }
}

void Link::lose(const std::string& cause, double now) {
  if (!stop_.stop_requested()) complain(cause);
  port_.reset();
  open_at_ = now + link_retry_gap;
  in_.clear();
  out_.clear();
  said_stop_ = false;
  telemetry_ = {};
}

void Link::complain(const std::string& problem) {
  if (problem == complaint_) return;
  complaint_ = problem;
  notes_(quote(name_) + ": " + problem);
}

}  // namespace omnipitch::bridge
