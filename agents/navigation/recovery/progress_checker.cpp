#include "omnipitch/agents/navigation/recovery/progress_checker.h"

#include <algorithm>

namespace omnipitch::navigation {
namespace {

constexpr double most_stall_debt = 4.0;  // s of stall debt at which caution would be gone
constexpr double least_caution = 0.2;
constexpr double arrival_relief = 0.25;  // s of stall debt lost in each second at the destination
constexpr double record_step = 0.05;     // s at top speed by which a record must be beaten
constexpr double relief_step = 0.15;     // s at top speed that make a stretch of progress
constexpr double relief = 0.6;           // s of stall debt that such a stretch takes away
constexpr double as_good_as_there = 0.035;  // m
constexpr double new_destination = 0.3;     // m from the old one
constexpr double ordinary_pause = 0.7;      // s without progress that is no cause for concern
constexpr double held_up_memory = 1.5;      // s

}  // namespace

void ProgressChecker::update(double time, Vec2 destination, double left, double top_speed) {
  const double dt = time - time_;
  time_ = time;
  const bool is_there = left < as_good_as_there;
  if (left < record_ - record_step * top_speed || is_there ||
      distance(destination, destination_) > new_destination) {
    destination_ = destination;
    record_ = is_there ? unlimited : left;
    record_time_ = time;
  }

  if (stalled_for() > ordinary_pause) {
    stall_debt_ = std::min(stall_debt_ + dt, most_stall_debt);
    held_up_until_ = time + held_up_memory;
  }
  setback_ = std::max(setback_, left);
  if (left < setback_ - relief_step * top_speed) {
    setback_ = left;
    stall_debt_ = std::max(0.0, stall_debt_ - relief);
  }
  if (is_there) stall_debt_ = std::max(0.0, stall_debt_ - arrival_relief * dt);
}

double ProgressChecker::caution() const {
  return std::max(1.0 - stall_debt_ / most_stall_debt, least_caution);
}

}  // namespace omnipitch::navigation
