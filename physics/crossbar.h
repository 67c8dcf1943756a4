#pragma once

#include <optional>

#include "omnipitch/core/model/world.h"

namespace omnipitch {

/// Where a ball that would fly from `start` to `end` in one tick gets to instead, if a crossbar is
/// in its way. Box2D's world is flat, so it cannot tell.
[[nodiscard]] std::optional<Ball> rebound_from_crossbar(const World& world, const Ball& start,
                                                        const Ball& end);

}  // namespace omnipitch
