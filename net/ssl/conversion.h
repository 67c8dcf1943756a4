#pragma once

#include <optional>
#include <string>

#include "omnipitch/net/log/log_reader.h"

// Between our logs and the league's.
namespace omnipitch::ssl {

/// Writes the vision, tracker and referee packets that a server would have sent for the run.
void export_log(LogReader& log, const std::string& path);

/// Writes what a league log shows as one of ours, with 16 robots on each side.
/// Returns a sentence if the league log was cut short, or lacks positions or times.
std::optional<std::string> import_log(const std::string& from, const std::string& to);

}  // namespace omnipitch::ssl
