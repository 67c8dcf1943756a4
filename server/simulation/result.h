#pragma once

#include <optional>
#include <string>

#include "omnipitch/server/simulation/simulation.h"

namespace omnipitch {

/// How a run went, as far as it got.
struct RunOutcome {
  const World& world;
  std::string scenario;
  std::uint64_t seed = 0;
  std::uint64_t hash = 0;
  bool finished = false;  // false where it was interrupted
  Frame last;
  std::vector<Event> events;
  const Statistics* statistics = nullptr;  // of a match
  std::vector<std::string> warnings;
};

[[nodiscard]] RunOutcome outcome_of(const Simulation& simulation);

/// The object that `--json` prints. docs/reference/cli.md describes it.
[[nodiscard]] std::string to_json(const RunOutcome& outcome);

/// A few lines for people, from that JSON.
[[nodiscard]] std::string summarise(const std::string& json);

/// One line, such as "  63.2 s  goal, blue, blue3".
[[nodiscard]] std::string describe(const Event& event, const World& world);

}  // namespace omnipitch
