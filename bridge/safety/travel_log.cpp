#include "omnipitch/bridge/safety/travel_log.h"

#include <algorithm>

namespace omnipitch::bridge {

Twist step_between(const Detection& from, const Detection& to) {
  const double turn = wrap_angle(to.heading - from.heading);
  return {to_frame(to.position - from.position, direction(from.heading + turn / 2)), turn};
}

void TravelLog::add(double time, const Twist& step) {
  constexpr double memory = 3.0;  // s
  const Twist before = totals_.empty() ? Twist{} : totals_.back().sum;
  totals_.push_back({time, {before.linear + step.linear, before.angular + step.angular}});
  while (totals_.front().time < time - memory) totals_.pop_front();
}

Twist TravelLog::between(double from, double to) const {
  const Twist first = total_at(from);
  const Twist last = total_at(to);
  return {last.linear - first.linear, last.angular - first.angular};
}

Twist TravelLog::total_at(double time) const {
  if (totals_.empty()) return {};
  const auto after = std::ranges::upper_bound(totals_, time, {}, &Total::time);
  if (after == totals_.begin()) return after->sum;
  const Total& before = *std::prev(after);
  if (after == totals_.end()) return before.sum;
  const double share = (time - before.time) / (after->time - before.time);
  return {before.sum.linear + (after->sum.linear - before.sum.linear) * share,
          std::lerp(before.sum.angular, after->sum.angular, share)};
}

}  // namespace omnipitch::bridge
