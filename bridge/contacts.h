#pragma once

#include <vector>

#include "omnipitch/core/model/snapshot.h"
#include "omnipitch/core/model/world.h"

namespace omnipitch::bridge {

/// Adds a contact for each robot that is too near a wall or a body for the camera to see a gap.
/// The referee finds touches of the ball by itself.
void infer_contacts(const World& world, const Scene& scene, std::vector<Contact>& contacts);

}  // namespace omnipitch::bridge
