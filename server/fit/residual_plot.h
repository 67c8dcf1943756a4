#pragma once

#include "omnipitch/server/fit/findings.h"

namespace omnipitch::fit {

/// An SVG page of four charts: what the model leaves unexplained in flat kicks and in chips, the
/// rolls with their law, and how single events scatter about each figure.
[[nodiscard]] std::string plot_residuals(const Findings& findings, const std::string& log_name);

}  // namespace omnipitch::fit
