#pragma once

#include <optional>
#include <string_view>

namespace omnipitch {

/// For the message that refuses a file: what its first bytes show it to be, such as "a TIFF
/// picture" or "empty".
[[nodiscard]] std::optional<std::string_view> recognise_file(std::string_view start);

}  // namespace omnipitch
