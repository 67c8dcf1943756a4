#pragma once

#include "omnipitch/server/scenario/scenario_builder.h"

namespace omnipitch {

/// Where a seat's agent is named.
struct AgentChoice {
  std::optional<Value> in_file;
  std::string fallback;                          // where the file names none
  std::optional<std::string> from_command_line;  // on the command line, which wins
  std::optional<Value> params;
};

/// Adds a seat for a robot or a team, with the chosen agent and its checked parameters.
void add_seat(ScenarioBuilder& builder, Seat seat, const AgentChoice& choice, const Table& entry);

}  // namespace omnipitch
