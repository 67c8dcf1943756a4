#include "omnipitch/bridge/vision/motion_filter.h"

#include <algorithm>

namespace omnipitch::bridge {
namespace {

constexpr double longest_memory = 0.5;  // s; after that, the old velocity says nothing
constexpr double jolt_sigmas = 3.5;
constexpr double unknown_rate = 10.0;  // m/s or rad/s

/// One step of the filter. A residual too large for noise is put down to a jump in the rate.
KalmanGain filter_step(Covariance& covariance, double residual, double dt, double noise,
                       double acceleration) {
  const ProcessNoise process_noise = ProcessNoise::piecewise(acceleration, dt);
  const double expected = covariance.predicted(dt, process_noise).value + square(noise);
  if (square(residual) > square(jolt_sigmas) * expected) covariance.rate += square(residual / dt);
  covariance = covariance.predicted(dt, process_noise);
  return covariance.correct(square(noise), UpdateForm::Remainder);
}

}  // namespace

double Motion::reach(double time) const {
  constexpr double slack = 0.03;  // m
  return slack + model_.top_speed * (time - time_);
}

void Motion::correct(const Sighting& seen, double time) {
  const double dt = time - time_;
  const BodyState expected = predict(time);
  const Vec2 miss = seen.position - expected.position;
  if (!is_known() || dt > longest_memory || length(miss) > reach(time)) {
    state_ = {.position = seen.position, .heading = seen.heading};
    linear_ = {.value = square(model_.position_noise), .rate = square(unknown_rate)};
    angular_ = {.value = square(model_.heading_noise), .rate = square(unknown_rate)};
  } else {
    const double turn = wrap_angle(seen.heading - expected.heading);
    const KalmanGain linear =
        filter_step(linear_, length(miss), dt, model_.position_noise, model_.acceleration);
    const KalmanGain angular =
        filter_step(angular_, turn, dt, model_.heading_noise, model_.turn_acceleration);
    state_ = {.position = expected.position + miss * linear.value,
              .velocity = expected.velocity + miss * linear.rate,
              .heading = wrap_angle(expected.heading + turn * angular.value),
              .omega = expected.omega + turn * angular.rate};
  }
  time_ = time;
  std::erase_if(changes_, [&](const Change& change) { return change.time <= time; });
}

void Motion::announce(const Twist& change, double time) {
  if (time - time_ < 2 * longest_memory) changes_.push_back({change, time});
}

BodyState Motion::predict(double time) const {
  BodyState state = state_;
  if (!is_known()) return state;

  time = std::min(time, time_ + longest_memory);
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
