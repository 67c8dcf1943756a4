#include "targets.h"

namespace omnipitch::fuzz {

std::vector<Target> targets() {
  std::vector<Target> all;
  for (const auto group :
       {address_targets, bridge_targets, fit_targets, frame_targets, league_targets, log_targets,
        map_targets, picture_targets, scenario_targets, state_targets, track_targets}) {
    for (const Target& target : group()) all.push_back(target);
  }
  return all;
}

}  // namespace omnipitch::fuzz
