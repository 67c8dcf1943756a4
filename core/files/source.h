#pragma once

#include <string>

namespace omnipitch {

/// The text of a file that users write.
struct Source {
  std::string name;  // its path, or "bundled:robots/ssl"
  std::string text;  // UTF-8; empty for a picture
};

}  // namespace omnipitch
