#pragma once

#include <span>

#include "omnipitch/core/model/seat.h"
#include "omnipitch/viewer/web/content/encoding.h"
#include "omnipitch/viewer/web/content/labels.h"

namespace omnipitch::web {

/// All that stays the same throughout a run: its names, and what the field and each body look like.
///
/// A look depends on the scale, and the page cannot ask for another. So each comes at a series of
/// scales, and the page magnifies the nearest.
[[nodiscard]] Json describe_scenery(const std::string& scenario, const World& world,
                                    std::span<const Seat> seats, const Labels& labels);

/// The longer side of the world, in m.
[[nodiscard]] double extent_of(const World& world);

}  // namespace omnipitch::web
