#include "omnipitch/bridge/safety/watchdog.h"

namespace omnipitch::bridge {
namespace {

constexpr double patience = 0.15;     // s for which it must disagree
constexpr double touch_memory = 1.3;  // s, as far as the check looks back

// In s from being blocked.
constexpr double retreat_start = 0.1;
constexpr double retreat_end = 0.5;
constexpr double retreat_review = 0.7;  // the pictures have caught up by then

constexpr double retreat_speed = 0.15;     // m/s
constexpr double retreat_turn_rate = 1.0;  // rad/s
constexpr double least_retreat = 0.01;     // m
constexpr double retreat_lever = 0.1;      // m, to weigh a turn against travel
constexpr int most_failed_retreats = 5;    // where it is hemmed in

}  // namespace

Watchdog::Verdict Watchdog::update(int touching, double now) {
  if (touching > 0) touched_at_ = now;
  if (is_holding_ || blocked_at_) agreed_at_ = now;
  if (is_holding_) return Verdict::None;
  if (blocked_at_)
    return now < *blocked_at_ + retreat_review ? Verdict::None : end_backing_off(touching);
  if (!check_.disagrees()) agreed_at_ = now;
  if (now - agreed_at_ < patience) return Verdict::None;

  cause_ = check_.likely_cause();
  if (now - touched_at_ > touch_memory) {
    is_holding_ = true;
    return Verdict::Faulty;
  }
  if (check_.obeys_again()) {  // it was jostled, and has come free by itself
    excuse();
    return Verdict::None;
  }
  const Twist ordered = check_.ordered();
  const bool only_turned = length(ordered.linear) < 0.2 * retreat_lever * std::abs(ordered.angular);
  retreat_ = {.mode = CommandMode::Local,
              .velocity = only_turned ? Vec2{} : unit(ordered.linear) * -retreat_speed,
              .omega = only_turned ? -std::copysign(retreat_turn_rate, ordered.angular) : 0.0};
  blocked_at_ = now;
  blocked_pose_ = check_.last_seen();
  return Verdict::BacksOff;
}

/// A robot that cannot leave the one thing that it touches was not held by that thing.
Watchdog::Verdict Watchdog::end_backing_off(int touching) {
  const Twist made = step_between(blocked_pose_, check_.last_seen());
  const bool has_moved =
      length(made.linear) + retreat_lever * std::abs(made.angular) > least_retreat;
  failed_retreats_ = has_moved ? 0 : failed_retreats_ + 1;
  is_holding_ = failed_retreats_ >= (touching > 1 ? most_failed_retreats : 1);
  excuse();
  return is_holding_ ? Verdict::Faulty : Verdict::None;
}

std::optional<Command> Watchdog::override_at(double now) const {
  if (!blocked_at_) return std::nullopt;
  const double since = now - *blocked_at_;
  return since >= retreat_start && since < retreat_end ? retreat_ : Command{};
}

void Watchdog::excuse() {
  blocked_at_.reset();
  check_.restart();
}

void Watchdog::release() {
  if (!is_holding_) return;
  is_holding_ = false;
  failed_retreats_ = 0;
  excuse();
}

}  // namespace omnipitch::bridge
