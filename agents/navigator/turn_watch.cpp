#include "omnipitch/agents/navigator/turn_watch.h"

namespace omnipitch::navigation {
namespace {

constexpr std::size_t record_count = 64;
constexpr double note_period = 0.08;  // s
constexpr double forget_after = 0.3;  // s

}  // namespace

double TurnWatch::observe(BodyId id, Vec2 velocity, double time) {
  records_.resize(record_count);
  Record& record = records_[id % record_count];
  const double elapsed = time - record.time;
  if (elapsed > forget_after) record = {.id = id, .time = time, .velocity = velocity};
  if (record.id != id) return 0.0;

  if (elapsed >= note_period && elapsed <= forget_after) {
    const double sine = cross(unit(record.velocity, {}), unit(velocity, {}));
    record = {id, time, velocity, {record.rates[1], record.rates[2], sine / elapsed}};
  }

  // Only as much of a turn as every one of the notes agrees on.
  const auto [least, most] = std::ranges::minmax(record.rates);
  return std::clamp(0.0, least, most);
}

}  // namespace omnipitch::navigation
