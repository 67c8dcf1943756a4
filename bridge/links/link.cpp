#include "omnipitch/bridge/links/link.h"

#include <utility>

#include "omnipitch/bridge/base/device_error.h"
#include "omnipitch/core/text.h"

namespace omnipitch::bridge {
namespace {

constexpr double link_retry_interval = 0.5;  // s
constexpr double boot_time = 3.0;            // s; opening its port resets an Arduino
constexpr double reconnect_timeout = 5.0;    // s; then a new connection may help

}  // namespace

Link::Link(std::string name, LinkConfig config, Notifier notify, std::stop_token stop)
    : name_(std::move(name)),
      config_(std::move(config)),
      notify_(std::move(notify)),
      stop_(std::move(stop)) {}

void Link::update(const Order& order, double given_at, double now) {
  if (!port_ && now >= open_at_) open(now);
  receive(now);
  const bool holds =
      now - given_at <= order_lifetime && now - telemetry_.received_at <= reply_timeout;
  send(holds ? order : Order{}, now);
  check_timeout(now);
}

void Link::receive(double now) {
  if (!port_) return;
  try {
    port_->read(in_);
    protocol_->decode(in_, now, telemetry_);
  } catch (const DeviceError& error) {
    disconnect(error.what(), now);
  }
}

bool Link::send_stop(double now) {
  send({}, now);
  return !port_ || (sent_stop_ && out_.empty());
}

void Link::open(double now) {
  try {
    port_ = open_port(config_.port, stop_);
    protocol_ = config_.protocol.make_protocol();
    open_at_ = now;
  } catch (const DeviceError& error) {
    disconnect(error.what(), now);
  }
}

/// While the port is full nothing is queued, so what it takes next is always the newest order.
void Link::send(Order order, double now) {
  if (!port_) return;
  const bool is_stop = order == Order{};
  if (out_.empty() && (now >= protocol_->due() || (is_stop && !sent_stop_))) {
    protocol_->encode(order, now, out_);
    sent_stop_ = is_stop;
  }
  try {
    if (!out_.empty()) drop_front(out_, port_->write(out_));
  } catch (const DeviceError& error) {
    disconnect(error.what(), now);
  }
}

void Link::check_timeout(double now) {
  if (!port_) return;
  const double silence = now - std::max(telemetry_.received_at, open_at_);
  const bool has_answered = telemetry_.received_at >= open_at_;
  if (has_answered && silence <= reply_timeout) {
    if (!std::exchange(reported_problem_, {}).empty()) notify_(quote(name_) + " answers again");
  } else if (silence > (has_answered ? reply_timeout : boot_time)) {
    report_once("no answer on " + printable(config_.port.address) +
                "; check its power, its firmware, the protocol and the baud rate");
    if (silence > reconnect_timeout) disconnect(reported_problem_, now);
  }
}

void Link::disconnect(const std::string& cause, double now) {
  if (!stop_.stop_requested()) report_once(cause);
  port_.reset();
  open_at_ = now + link_retry_interval;
  in_.clear();
  out_.clear();
  sent_stop_ = false;
  telemetry_ = {};
}

void Link::report_once(const std::string& problem) {
  if (problem == reported_problem_) return;
  reported_problem_ = problem;
  notify_(quote(name_) + ": " + problem);
}

}  // namespace omnipitch::bridge
