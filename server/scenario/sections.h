#pragma once

#include "omnipitch/server/scenario/scenario_builder.h"

// The readers of a scenario's larger sections. `file` is the top table.
namespace omnipitch {

/// [match]: the rules and the pitch.
void read_match_pitch(ScenarioBuilder& builder, const Table& file);
/// [match]: the players and their two seats.
void read_teams(ScenarioBuilder& builder, const Table& file);

/// [map]. The other walls come first.
void read_map(ScenarioBuilder& builder, const Value& section);

/// [[robot]], apart from the tasks.
void read_robots(ScenarioBuilder& builder, const Table& file);
/// The goals and targets of the robots, which are the first bodies. A target may be any body.
void read_tasks(ScenarioBuilder& builder);

/// [[obstacle]]. One may block a robot, so the robots come first.
void read_obstacles(ScenarioBuilder& builder, const Table& file);
/// Warns where the scattered ones do not fit with seed 0. The tasks are assigned first.
void check_scattering(const ScenarioBuilder& builder);
/// [[tracks]]: an obstacle for each recorded walker.
void read_tracks(ScenarioBuilder& builder, const Table& file);

/// Warns of starts and goals that are outside, or in something's way. It comes after all the rest.
void doubt_places(const ScenarioBuilder& builder, const Table& file, RouteCheck routes);

}  // namespace omnipitch
