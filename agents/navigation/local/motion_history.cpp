#include "omnipitch/agents/navigation/local/motion_history.h"

namespace omnipitch::navigation {
namespace {

constexpr std::size_t record_count = 64;
constexpr double sample_period = 0.095;  // s
constexpr double forget_after = 0.5;     // s without a sample
constexpr double peak_life = 2.0;        // s

}  // namespace

RecentMotion MotionHistory::observe(BodyId id, Vec2 velocity, double time) {
  records_.resize(record_count);
  Record& record = records_[id % record_count];
  const double elapsed = time - record.time;
  if (elapsed > forget_after) {
    record = {.id = id, .time = time, .velocity = velocity};
  } else if (record.id != id) {
    return {};
  } else if (elapsed >= sample_period) {
    const double sine = cross(unit(record.velocity, {}), unit(velocity, {}));
    const double sustained = std::min(length(record.velocity), length(velocity));
    record = {.id = id,
              .time = time,
              .velocity = velocity,
              .turn_rates = {record.turn_rates[1], record.turn_rates[2], sine / elapsed},
              .peak_speed = std::max(sustained, record.peak_speed * (1 - elapsed / peak_life))};
  }

  // A turn counts only if all the samples agree on its direction.
  auto rates = record.turn_rates;
  std::ranges::sort(rates);
  const auto [least, median, most] = rates;
  return {.turn_rate = least * most > 0.0 ? median : 0.0, .peak_speed = record.peak_speed};
}

}  // namespace omnipitch::navigation
