#include "omnipitch/bridge/vision/motion_filter.h"

#include <algorithm>

namespace omnipitch::bridge {
namespace {

constexpr double filter_timeout = 0.5;  // s; after that, the filter starts afresh
constexpr double manoeuvre_sigmas = 3.5;
constexpr double unknown_rate = 10.0;  // m/s or rad/s

/// One step of the filter. A residual too large for noise is put down to a jump in the rate.
KalmanGain filter_step(Covariance& covariance, double residual, double dt, double noise,
                       double acceleration) {
  const ProcessNoise process_noise = ProcessNoise::piecewise(acceleration, dt);
  const double expected = covariance.predicted(dt, process_noise).value + square(noise);
  if (square(residual) > square(manoeuvre_sigmas) * expected)
    covariance.rate += square(residual / dt);
  covariance = covariance.predicted(dt, process_noise);
  return covariance.correct(square(noise));
}

}  // namespace

double MotionFilter::gate_radius(double time) const {
  constexpr double slack = 0.03;  // m
  return slack + model_.top_speed * (time - time_);
}

void MotionFilter::correct(const Detection& seen, double time) {
  const double dt = time - time_;
  const BodyState expected = predict(time);
  const Vec2 innovation = seen.position - expected.position;
  if (!is_known() || dt > filter_timeout || length(innovation) > gate_radius(time)) {
    state_ = {.position = seen.position, .heading = seen.heading};
    linear_ = {.value = square(model_.position_noise), .rate = square(unknown_rate)};
    angular_ = {.value = square(model_.heading_noise), .rate = square(unknown_rate)};
  } else {
    const double turn = wrap_angle(seen.heading - expected.heading);
    const KalmanGain linear =
        filter_step(linear_, length(innovation), dt, model_.position_noise, model_.acceleration);
    const KalmanGain angular =
        filter_step(angular_, turn, dt, model_.heading_noise, model_.turn_acceleration);
    state_ = {.position = expected.position + innovation * linear.value,
              .velocity = expected.velocity + innovation * linear.rate,
              .heading = wrap_angle(expected.heading + turn * angular.value),
              .omega = expected.omega + turn * angular.rate};
  }
  time_ = time;
  std::erase_if(changes_, [&](const Change& change) { return change.time <= time; });
}

void MotionFilter::add_control_input(const Twist& change, double time) {
  if (time - time_ < 2 * filter_timeout) changes_.push_back({change, time});
}

BodyState MotionFilter::predict(double time) const {
  BodyState state = state_;
  if (!is_known()) return state;

  time = std::min(time, time_ + filter_timeout);
  state.position += state.velocity * (time - time_);
  state.heading += state.omega * (time - time_);
  for (const Change& change : changes_) {
    if (change.time > time) break;
    state.position += change.twist.linear * (time - change.time);
    state.heading += change.twist.angular * (time - change.time);
    state.velocity += change.twist.linear;
    state.omega += change.twist.angular;
  }
  state.heading = wrap_angle(state.heading);
  return state;
}

}  // namespace omnipitch::bridge
