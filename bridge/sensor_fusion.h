#pragma once

#include "omnipitch/bridge/links/protocol.h"
#include "omnipitch/core/model/snapshot.h"

// What a simulator would simply know, and the bridge must work out.
namespace omnipitch::bridge {

/// One range in m from the camera's and a sonar's. The camera knows of virtual obstacles and is the
/// better one far off; near by, the sonar is prompt, and hears what the camera misses.
[[nodiscard]] double fuse_ranges(double camera_range, const SonarReading& echo, double now);

/// Adds a contact for each robot that is too near a wall or a body for the camera to see a gap.
/// The referee finds touches of the ball by itself.
void infer_contacts(const World& world, const Scene& scene, std::vector<Contact>& contacts);

}  // namespace omnipitch::bridge
