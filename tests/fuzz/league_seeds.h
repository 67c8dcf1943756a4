#pragma once

#include <string>
#include <vector>

namespace omnipitch::fuzz {

/// A packet of each kind that league software sends to a simulator, with most of its fields.
[[nodiscard]] std::vector<std::string> league_requests();

}  // namespace omnipitch::fuzz
