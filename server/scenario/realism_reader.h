#pragma once

#include "omnipitch/core/files/sources.h"
#include "omnipitch/core/sensors/realism.h"

namespace omnipitch {

[[nodiscard]] std::vector<std::string> realism_file_keys();

/// Throws `InputError`.
[[nodiscard]] Realism read_realism(const Source& source, const Warnings& warnings = {});

/// Reads a realism file, or the bundled preset of that name.
[[nodiscard]] Realism load_realism(std::string_view reference, const Warnings& warnings = {});

}  // namespace omnipitch
