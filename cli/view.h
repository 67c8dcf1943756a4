#pragma once

#include <string>

namespace omnipitch {

/// Whether the argument of `view` is a server's address, and not a log. A word that could be either
/// is a file if there is one. A mistyped file is never a host.
[[nodiscard]] bool names_a_server(const std::string& source);

}  // namespace omnipitch
