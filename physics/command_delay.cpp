#include "omnipitch/physics/command_delay.h"

#include <utility>

namespace omnipitch {

CommandDelay::CommandDelay(const World& world) {
  for (BodyId id = 0; id < world.body_count(); ++id) {
    if (world.bodies[id].kind != BodyKind::Robot) continue;
    const std::size_t ticks = world.ticks_in(world.spec_of(id).command_delay);
    if (ticks == 0) continue;
    queues_.push_back({.robot = id, .first = waiting_.size(), .ticks = ticks});
    waiting_.resize(waiting_.size() + ticks);
  }
}

std::span<const Command> CommandDelay::pass(std::span<const Command> commands) {
  if (queues_.empty()) return commands;

  due_.assign(commands.begin(), commands.end());
  for (Queue& queue : queues_) {
    due_[queue.robot] = std::exchange(waiting_[queue.first + queue.oldest], commands[queue.robot]);
    if (++queue.oldest == queue.ticks) queue.oldest = 0;
  }
  return due_;
}

}  // namespace omnipitch
