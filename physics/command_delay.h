#pragma once

#include <span>

#include "omnipitch/core/model/command.h"
#include "omnipitch/core/model/world.h"
#include "omnipitch/core/prefetch.h"
#include "omnipitch/core/state/archive.h"

namespace omnipitch {

/// Holds each robot's commands back for its model's `command_delay`. It stands still until then.
class CommandDelay {
 public:
  explicit CommandDelay(const World& world);

  /// Takes this tick's commands, by body, and returns those that take effect now.
  [[nodiscard]] std::span<const Command> pass(std::span<const Command> commands);

  void prefetch() const { prefetch_items(queues_, waiting_, due_); }
  void persist(Archive& archive) {
    archive(waiting_);
    for (Queue& queue : queues_) archive(queue.oldest);
  }

 private:
  struct Queue {
    BodyId robot = 0;
    std::size_t first = 0;   // where its ring starts in `waiting_`
    std::size_t ticks = 0;   // the ring's size
    std::size_t oldest = 0;  // within the ring
  };

  std::vector<Queue> queues_;
  std::vector<Command> waiting_;
  std::vector<Command> due_;  // by body
};

}  // namespace omnipitch
