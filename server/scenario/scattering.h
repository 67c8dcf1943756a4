#pragma once

#include "omnipitch/server/scenario/scenario.h"

namespace omnipitch {

/// Whether the seed picks a place for the obstacle, at which it then stands still.
[[nodiscard]] bool is_scattered(const Script& script);

/// Puts those obstacles into `start`, where the robots and the ball already are. They keep clear of
/// each other, of all else that stands still, and of the robots' starts and goals.
/// Returns those that found no room, and so overlap something.
[[nodiscard]] std::vector<BodyId> scatter_obstacles(const Scenario& scenario,
                                                    std::span<const Task> tasks, std::uint64_t seed,
                                                    Scene& start);

/// What a warning says of those.
inline constexpr std::string_view crowding_advice =
    "find no room, so they overlap something; expected fewer, smaller ones or a larger 'area'";

}  // namespace omnipitch
