#pragma once

#include <string_view>

namespace omnipitch {

/// A hash of the compiler's name and of the sources that a tick runs.
[[nodiscard]] std::string_view build_id();

}  // namespace omnipitch
