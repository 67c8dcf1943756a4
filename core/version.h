#pragma once

#include <string>

namespace omnipitch {

/// Such as "0.1.0".
[[nodiscard]] std::string version();

}  // namespace omnipitch
