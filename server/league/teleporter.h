#pragma once

#include <map>

#include "omnipitch/net/ssl/requests.h"
#include "omnipitch/server/simulation/simulation.h"

namespace omnipitch {

/// The league's frame is ours, or ours turned half a turn while blue defends the goal at +x.
class LeagueFrame {
 public:
  /// Each is its own inverse.
  [[nodiscard]] Vec2 convert(Vec2 vector) const { return is_flipped ? -vector : vector; }
  [[nodiscard]] BodyState convert(const BodyState& state) const;
  [[nodiscard]] Scene convert(Scene scene) const;

  bool is_flipped = false;
};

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
void place_within_bounds(Placement placement, Simulation& simulation);

}  // namespace omnipitch
