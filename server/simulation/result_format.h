#pragma once

#include <string>

#include "omnipitch/server/simulation/result.h"

namespace omnipitch {

/// The object that `--json` prints. docs/reference/cli.md describes it.
[[nodiscard]] std::string to_json(const RunResult& result);

/// A few lines for people.
[[nodiscard]] std::string to_summary(const RunResult& result);

/// Reads a result that another process wrote: a server sends it as JSON, and a log stores it so.
/// It leaves out the events and the robots' positions, which the text does not show.
/// Throws `InputError`.
[[nodiscard]] RunResult parse_result(const std::string& json);

/// Such as "no route to (2.00, 0.00)".
[[nodiscard]] std::string describe(const NonArrival& why);

/// One line, such as "   63.2 s  goal, blue (blue3)".
[[nodiscard]] std::string describe(const Event& event, const World& world);

}  // namespace omnipitch
