#pragma once

#include <optional>
#include <string>

#include "omnipitch/core/model/field.h"
#include "omnipitch/net/log/log_reader.h"
#include "omnipitch/server/simulation/result.h"

namespace omnipitch {

/// Simulates the log's scenario again, with its seed, commands and interventions but no agents.
/// Returns a sentence on the first tick that comes out differently, if any does.
[[nodiscard]] std::optional<std::string> find_first_difference(LogReader& log,
                                                               const FieldFactory& make_field);

/// A sentence on why a log with that opening may come out differently here.
[[nodiscard]] std::string explain_difference(const LogOpening& opening);

/// The result of a log that stores none, because it was cut short or converted.
[[nodiscard]] RunResult reconstruct_result(LogReader& log);

}  // namespace omnipitch
