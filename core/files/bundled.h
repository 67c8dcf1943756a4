#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace omnipitch {

/// A file from configs/, compiled into the program.
struct BundledFile {
  std::string_view folder;  // such as "robots"
  std::string_view name;    // without ".toml" or ".map"
  std::string_view text;

  /// The first sentence of its opening comment.
  [[nodiscard]] std::string summary() const;
};

/// In the order of their names.
[[nodiscard]] std::vector<BundledFile> bundled_files(std::string_view folder);

}  // namespace omnipitch
