#include "omnipitch/bridge/safety/motion_check.h"

#include <algorithm>
#include <vector>

#include "omnipitch/bridge/safety/wiring.h"
#include "omnipitch/core/text.h"

namespace omnipitch::bridge {
namespace {

constexpr int check_slices = 4;
constexpr int later_slices =
    2;  // in which a fault is sought, as it may have begun within the window
constexpr double check_slice = 0.22;  // s
constexpr double check_window = check_slices * check_slice;
// A robot may be this much slower to follow than is known, in s.
constexpr std::array<double, 4> further_delays{0.0, 0.06, 0.13, 0.22};
constexpr double usual_further_delay = 0.06;
constexpr double longest_detection_gap = 0.3;  // s; in more it may have been carried

constexpr double least_judged_travel = 0.05;  // m at a rim; less may be lost in a dead band
constexpr double least_judged_swing = 0.15;   // m, likewise, where it goes to and fro
constexpr double least_judged_share = 0.4;    // of the busiest wheel's; less may be lost in slip
constexpr double turn_lever = 0.125;          // m, to weigh a turn against travel
constexpr double least_gain = 0.3;
constexpr double most_gain = 3.0;
constexpr double good_explanation = 0.25;

/// Seen travel against ordered travel, for one wheel or for the turn.
class GainFit {
 public:
  void add(double ordered, double seen) {
    travel_ += std::abs(ordered);
    net_ordered_ += ordered;
    net_seen_ += seen;
    product_ += ordered * seen;
    squares_ += square(ordered);
  }

  /// In m ordered, in either direction.
  [[nodiscard]] double travel() const { return travel_; }

  /// Whether the gain is from `low` to `high`, or there is too little motion to tell. A robot that
  /// holds its place is ordered to and fro faster than it follows, which says nothing of its
  /// wiring.
  [[nodiscard]] bool allows(double low, double high) const {
    const auto is_within = [&](double gain) { return gain > low && gain < high; };
    if (std::abs(net_ordered_) >= least_judged_travel)
      return is_within(net_seen_ / net_ordered_) || is_within(product_ / squares_);
    return travel_ < least_judged_swing || is_within(product_ / squares_);
  }

 private:
  double travel_ = 0.0;
  double net_ordered_ = 0.0;
  double net_seen_ = 0.0;
  double product_ = 0.0;  // for the slope by least squares
  double squares_ = 0.0;
};

double squared_size(const Twist& step) {
  return dot(step.linear, step.linear) + square(turn_lever * step.angular);
}

}  // namespace

void MotionCheck::add_order(const WheelSpeeds& wheels, double now, double dt) {
  const Twist twist = kinematics_.twist_of(wheels);
  orders_.add(now + dt, {twist.linear * dt, twist.angular * dt});
}

void MotionCheck::add_detection(const Detection& seen, double time) {
  const bool follows_on = time - seen_at_ <= longest_detection_gap;
  if (!follows_on) restart();
  seen_.add(time, follows_on ? step_between(last_seen_, seen) : Twist{});
  last_seen_ = seen;
  seen_at_ = time;
}

void MotionCheck::restart() {
  orders_.clear();
  seen_.clear();
}

bool MotionCheck::disagrees() const {
  return std::ranges::none_of(further_delays,
                              [&](double more) { return agrees_with_delay(delay_ + more); });
}

bool MotionCheck::agrees_with_delay(double delay) const {
  std::array<GainFit, max_wheels + 1> fits;  // the wheels, and last the turn
  for (int slice = 0; slice < check_slices; ++slice) {
    const double end = seen_at_ - slice * check_slice;
    const Twist ordered = orders_.between(end - check_slice - delay, end - delay);
    const Twist seen = seen_.between(end - check_slice, end);
    for (std::size_t wheel = 0; wheel < kinematics_.wheel_count(); ++wheel)
      fits[wheel].add(kinematics_.rim_speed(wheel, ordered), kinematics_.rim_speed(wheel, seen));
    fits.back().add(turn_lever * ordered.angular, turn_lever * seen.angular);
  }
  const double busiest = std::ranges::max(fits, {}, &GainFit::travel).travel();
  // Uneven wheels bend a fast robot's path, so a slight turn counts only if it goes the wrong way.
  return fits.back().allows(-2 * least_gain, unlimited) &&
         std::ranges::all_of(fits, [&](const GainFit& fit) {
           return fit.travel() < least_judged_share * busiest || fit.allows(least_gain, most_gain);
         });
}

template <class Fault>
double MotionCheck::unexplained(const TravelLog& seen, Fault faulty, int slices) const {
  double error = 0.0;
  double total = 1e-9;
  for (int slice = 0; slice < slices; ++slice) {
    const double end = seen_at_ - slice * check_slice;
    const double order_end = end - delay_ - usual_further_delay;
    const Twist ordered = orders_.between(order_end - check_slice, order_end);
    WheelSpeeds wheels = kinematics_.rim_speeds(ordered);
    faulty(wheels);
    const Twist expected = kinematics_.twist_of(wheels);
    const Twist made = seen.between(end - check_slice, end);
    error += squared_size({made.linear - expected.linear, made.angular - expected.angular});
    total += squared_size(ordered);
  }
  return error / total;
}

std::string MotionCheck::likely_cause() const {
  std::vector<std::pair<double, std::string>> causes{
      {good_explanation,
       "it does not go where it is sent; its wheels or its top may be the wrong way round"}};
  const auto consider = [&](const std::string& cause, auto faulty) {
    causes.emplace_back(unexplained(seen_, faulty, later_slices), cause);
  };
  const auto scale_by = [](double factor) {
    return [factor](WheelSpeeds& wheels) {
      for (double& speed : wheels) speed *= factor;
    };
  };
  consider(
      "it does not move; it may be blocked, off the floor or without motor power, or its link may "
      "lead to another robot",
      scale_by(0.0));
  consider("it moves far too fast; check its wheels' size", scale_by(most_gain * 1.2));
  const bool has_two_wheels = kinematics_.wheel_count() == 2;
  // In a turn on the spot these two look the same.
  const Twist sum = ordered();
  if (has_two_wheels && length(sum.linear) < 0.3 * turn_lever * std::abs(sum.angular)) {
    consider("it turns the wrong way; its motors may be swapped or reversed", scale_by(-1.0));
  } else {
    consider("it moves backwards; its motors may be reversed, or its top turned round",
             scale_by(-1.0));
    if (has_two_wheels) {
      consider("it turns the wrong way; its motors may be swapped",
               [](WheelSpeeds& wheels) { std::swap(wheels[0], wheels[1]); });
    }
  }
  for (std::size_t wheel = 0; wheel < kinematics_.wheel_count(); ++wheel) {
    const std::string name = wheel_name(wheel, kinematics_.wheel_count());
    consider(name + " runs backwards; its motor may be reversed",
             [&](WheelSpeeds& wheels) { wheels[wheel] *= -1; });
    consider(name + " does not drive; it may be off the floor or unplugged",
             [&](WheelSpeeds& wheels) { wheels[wheel] = 0; });
  }
  return std::ranges::min(causes).second;
}

bool MotionCheck::is_obeyed_by(const MotionCheck& other) const {
  return unexplained(other.seen_, [](WheelSpeeds&) {}, later_slices) < good_explanation;
}

bool MotionCheck::obeys_again() const {
  return unexplained(seen_, [](WheelSpeeds&) {}, 1) < good_explanation;
}

Twist MotionCheck::ordered() const { return orders_.between(seen_at_ - check_window, seen_at_); }

}  // namespace omnipitch::bridge
