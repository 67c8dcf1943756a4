#pragma once

#include <vector>

#include "omnipitch/core/model/snapshot.h"
#include "omnipitch/core/model/world.h"

namespace omnipitch::bridge {

/// Adds a contact for each robot that is too near a wall or a body for the camera to see a gap.
/// The referee finds touches of the ball by itself.
void infer_contacts(const World& world, const Scene& scene, std::vector<Contact>& contacts);

/// How many walls and bodies are near enough to `robot` to be in its way. `is_physical` is by body.
[[nodiscard]] int count_blockers(const World& world, const Scene& scene, BodyId robot,
                                 const std::vector<bool>& is_physical);

}  // namespace omnipitch::bridge
