#pragma once

#include <string>
#include <vector>

#include "omnipitch/net/protocol/framing.h"

namespace omnipitch::fuzz {

using Seeds = std::vector<std::string>;

/// One of our parsers. A refusal is fine; any other exception, a crash or a hang is a fault.
struct Target {
  const char* name;
  void (*feed)(Bytes input);
  Seeds (*seeds)();  // valid inputs to start from
};

[[nodiscard]] std::vector<Target> targets();

// Those of each file in this folder.
[[nodiscard]] std::vector<Target> address_targets();
[[nodiscard]] std::vector<Target> bridge_targets();
[[nodiscard]] std::vector<Target> fit_targets();
[[nodiscard]] std::vector<Target> frame_targets();
[[nodiscard]] std::vector<Target> league_targets();
[[nodiscard]] std::vector<Target> log_targets();
[[nodiscard]] std::vector<Target> map_targets();
[[nodiscard]] std::vector<Target> picture_targets();
[[nodiscard]] std::vector<Target> scenario_targets();
[[nodiscard]] std::vector<Target> state_targets();
[[nodiscard]] std::vector<Target> track_targets();

}  // namespace omnipitch::fuzz
