#pragma once

#include <simulation.pb.h>

#include "omnipitch/net/ssl/requests.h"

namespace omnipitch::ssl {

/// Fills in the request's world, realism and vision port. A part with a bad value is left out
/// whole.
void read_settings(const pb::SimulatorConfig& config, const World& world, const Realism& realism,
                   ControlRequest& into);

/// Takes the pitch, its walls and the ball from `geometry`. Returns whether anything changed.
/// A world with a map keeps that, and takes only the ball.
bool adopt_geometry(const pb::Geometry& geometry, World& world, Problems& problems);

/// Gives the robot that `given` names a model with its values. Returns whether that is a change.
bool adopt_specs(const pb::RobotSpecs& given, World& world, Problems& problems);

/// The team's robot of that number, or else a new problem.
[[nodiscard]] std::optional<BodyId> find_named(const World& world, Team team, std::uint32_t number,
                                               Problems& problems);

}  // namespace omnipitch::ssl
