#include "omnipitch/agents/estimation/command_history.h"

namespace omnipitch {
namespace {

constexpr double longest_blackout = 0.5;  // s without a frame that the history bridges
constexpr double tick_rounding = 1e-6;    // ticks

std::size_t ticks_to_keep(const World& world, std::size_t command_delay) {
  const double delay = world.camera ? world.camera->delay : 0.0;
  return static_cast<std::size_t>((delay + longest_blackout) * world.tick_rate) + command_delay + 2;
}

}  // namespace

CommandHistory::CommandHistory(const World& world, BodyId robot)
    : drive_(world.spec_of(robot)),
      tick_rate_(world.tick_rate),
      delay_(world.ticks_in(world.spec_of(robot).command_delay)),
      ring_(ticks_to_keep(world, delay_)) {}

void CommandHistory::record(std::uint64_t tick, const Command& command) {
  tick += delay_;

  // A client that is slower than the server skips ticks, in which its last command held.
  const Command held = ring_[newest_ % ring_.size()];
  const std::uint64_t end = std::min<std::uint64_t>(tick, newest_ + ring_.size());
  for (std::uint64_t skipped = newest_ + 1; skipped < end; ++skipped) {
    ring_[skipped % ring_.size()] = held;
  }
  ring_[tick % ring_.size()] = command;
  newest_ = tick;
}

const Command& CommandHistory::command_at(std::uint64_t tick) const {
  const std::uint64_t oldest = newest_ - std::min<std::uint64_t>(newest_, ring_.size() - 1);
  return ring_[std::clamp(tick, oldest, newest_) % ring_.size()];
}

BodyState CommandHistory::replay(BodyState state, double from, double to) const {
  // In ticks. A real camera's frames fall between them, so the first and last steps may be short.
  const double end = to * tick_rate_;
  double at = std::max({from * tick_rate_, end - static_cast<double>(ring_.size()), 0.0});
  while (at < end - tick_rounding) {
    const double tick = std::floor(at + tick_rounding);
    const double next = std::min(tick + 1, end);
    const Command& command = command_at(static_cast<std::uint64_t>(tick));
    state = drive_.advance(state, command, (next - at) / tick_rate_);
    at = next;
  }
  return state;
}

}  // namespace omnipitch
