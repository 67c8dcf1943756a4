#pragma once

#include <map>

#include "omnipitch/net/ssl/requests.h"
#include "omnipitch/server/league/league_frame.h"
#include "omnipitch/server/simulation/simulation.h"

namespace omnipitch {

/// Carries out league clients' teleports, as interventions that a log can repeat.
class Teleporter {
 public:
  /// Keeps the reference.
  explicit Teleporter(const LeagueFrame& frame) : frame_(frame) {}

  void teleport(const ssl::Teleport& teleport, Simulation& simulation, ssl::Problems& problems);

  /// Call before each tick, for the bodies that are being pulled by force.
  void pull(Simulation& simulation) const;
  void release_all() { pulls_.clear(); }

 private:
  const LeagueFrame& frame_;
  std::map<BodyId, ssl::Teleport> pulls_;
};

/// Does the placement, brought within the walls and within the speeds that are allowed.
/// A body that is off the field may stay beyond the walls.
void place_within_bounds(Placement placement, Simulation& simulation);

}  // namespace omnipitch
