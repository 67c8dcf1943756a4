#include "omnipitch/agents/navigation/recovery/progress_checker.h"

#include <algorithm>

namespace omnipitch::navigation {
namespace {

constexpr double most_frustration = 4.0;  // s of frustration at which caution would be gone
constexpr double least_caution = 0.2;
constexpr double calming = 0.25;      // s of frustration lost in each second at the destination
constexpr double record_step = 0.05;  // s at top speed by which a record must be beaten
constexpr double relief_step = 0.15;  // s at top speed that make a stretch of progress
constexpr double relief = 0.6;        // s of frustration that such a stretch takes away
constexpr double as_good_as_there = 0.035;  // m
constexpr double new_destination = 0.3;     // m from the old one
constexpr double ordinary_pause = 0.7;      // s without progress that is no cause for concern
constexpr double worn_for = 1.5;            // s

}  // namespace

void Patience::update(double time, Vec2 destination, double left, double top_speed) {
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
    frustration_ = std::min(frustration_ + dt, most_frustration);
    worn_until_ = time + worn_for;
  }
  setback_ = std::max(setback_, left);
  if (left < setback_ - relief_step * top_speed) {
    setback_ = left;
    frustration_ = std::max(0.0, frustration_ - relief);
  }
  if (is_there) frustration_ = std::max(0.0, frustration_ - calming * dt);
}

double Patience::caution() const {
  return std::max(1.0 - frustration_ / most_frustration, least_caution);
}

}  // namespace omnipitch::navigation
