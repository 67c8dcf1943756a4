#pragma once

#include "omnipitch/server/scenario/scenario.h"

namespace omnipitch {

/// Where the robots of one run start, and what each has to do.
struct TaskAssignment {
  Scene start;
  std::vector<Task> tasks;  // by body
};

/// The scenario's `start` and `tasks`, with its `seeded_tasks` as that seed has them.
/// Throws `InputError` where the robots find no room.
[[nodiscard]] TaskAssignment assign_tasks(const Scenario& scenario, std::uint64_t seed);

}  // namespace omnipitch
