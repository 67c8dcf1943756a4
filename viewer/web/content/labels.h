#pragma once

#include <optional>
#include <string>

namespace omnipitch::web {

/// Names for a page that the run itself does not know.
struct Labels {
  std::optional<std::string> title;
  std::optional<std::string> blue;
  std::optional<std::string> yellow;
};

}  // namespace omnipitch::web
