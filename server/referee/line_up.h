#pragma once

#include "omnipitch/core/model/snapshot.h"
#include "omnipitch/server/referee/model/rule_set.h"

namespace omnipitch {

/// Puts the ball on the centre spot and both teams in their halves, ready for either's kick-off:
/// number 0 in goal and the others in rows. The seed shifts each robot by up to 2 cm.
/// Gives `scene` an entry for each body, and leaves alone those that are not playing.
void line_up(const World& world, const RuleSet& rules, std::uint64_t seed, Scene& scene);

}  // namespace omnipitch
