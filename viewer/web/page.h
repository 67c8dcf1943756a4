#pragma once

#include <string>
#include <string_view>

namespace omnipitch::web {

/// The page, with a compressed replay in it. Without one, it follows the server that it came from.
[[nodiscard]] std::string page_with(std::string_view replay);

}  // namespace omnipitch::web
