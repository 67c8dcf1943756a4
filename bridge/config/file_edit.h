#pragma once

#include <string>

namespace omnipitch::bridge {

/// The file's text with the table `name` replaced by `body`, or with that added. The rest, comments
/// included, stays as it is.
[[nodiscard]] std::string with_table(const std::string& text, const std::string& name,
                                     const std::string& body);

}  // namespace omnipitch::bridge
