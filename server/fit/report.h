#pragma once

#include "omnipitch/server/fit/findings.h"

namespace omnipitch::fit {

/// For a terminal, without the warnings.
[[nodiscard]] std::string as_table(const Findings& findings);
[[nodiscard]] std::string as_json(const Findings& findings);
/// What the fit left out comes from the bundled measured physics.
[[nodiscard]] std::string as_physics_file(const Findings& findings, const std::string& log_name);

}  // namespace omnipitch::fit
