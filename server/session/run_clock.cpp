#include "omnipitch/server/session/run_clock.h"

namespace omnipitch {
namespace {

/// A shorter delay is made up for. After a longer one the run does not race to catch up.
constexpr std::chrono::milliseconds longest_catch_up{250};

}  // namespace

RunClock::RunClock(const Timing& timing, double dt) : timing_(timing), dt_(dt) {}

message::Clock RunClock::state() const {
  if (finished_) return message::Clock::Finished;
  if (waiting_) return message::Clock::Waiting;
  return timing_.paused && steps_left_ == 0 ? message::Clock::Paused : message::Clock::Running;
}

void RunClock::open() {
  if (waiting_) restart();
  waiting_ = false;
}

void RunClock::pause() {
  timing_.paused = true;
  steps_left_ = 0;
}

void RunClock::resume() {
  if (timing_.paused) restart();
  timing_.paused = false;
  steps_left_ = 0;
}

std::uint64_t RunClock::step(std::uint64_t ticks) {
  if (state() == message::Clock::Paused) restart();
  timing_.paused = true;
  return steps_left_ += ticks;
}

void RunClock::set_finished(bool finished) {
  finished_ = finished;
  steps_left_ = 0;
  restart();
}

WallClock::time_point RunClock::due(bool real_time_at_most) {
  const double period = dt_ / (real_time_at_most ? std::min(timing_.speed, 1.0) : timing_.speed);
  const auto now = WallClock::now();
  const auto next = [&] {
    return origin_ + wall_seconds(period * static_cast<double>(ticks_ + 1));
  };
  if (period != period_ || now - next() > longest_catch_up) {
    period_ = period;
    origin_ = now;
    ticks_ = 0;
  }
  return next();
}

void RunClock::ticked() {
  ++ticks_;
  if (steps_left_ > 0) --steps_left_;
}

}  // namespace omnipitch
