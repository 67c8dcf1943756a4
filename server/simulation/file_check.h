#pragma once

#include <string>
#include <vector>

#include "omnipitch/core/model/catalog.h"
#include "omnipitch/core/model/field.h"

namespace omnipitch {

struct FileReport {
  std::string file;
  std::string kind;  // such as "scenario" or "robot"
  std::vector<std::string> warnings;
};

// Other programs read these two.
inline constexpr std::string_view bridge_kind = "bridge";
inline constexpr std::string_view tournament_kind = "tournament";

/// Reads any file that users write, or a bundled scenario, and tells its kind from its keys. Of a
/// bridge or tournament file it finds only the kind. Throws `InputError`.
[[nodiscard]] FileReport check_file(const std::string& reference, const Catalog& catalog,
                                    const FieldFactory& make_field);

/// Each is one line, with its end.
[[nodiscard]] std::string as_text(const FileReport& report);
[[nodiscard]] std::string as_json(const FileReport& report);

}  // namespace omnipitch
