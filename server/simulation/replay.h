#pragma once

#include <optional>
#include <string>

#include "omnipitch/core/model/field.h"
#include "omnipitch/net/log/log_reader.h"

namespace omnipitch {

/// Simulates the log's scenario again, with its seed, commands and interventions but no agents.
/// Returns a sentence on the first tick that comes out differently, if any does.
[[nodiscard]] std::optional<std::string> find_first_difference(LogReader& log,
                                                               const FieldFactory& make_field);

/// The run's result as JSON. For a log that was cut short, it is made from what is there.
[[nodiscard]] std::string result_of(LogReader& log);

}  // namespace omnipitch
